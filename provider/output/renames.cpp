#include "renames.h"

#include <QFile>

#include <filesystem>
#ifdef Q_OS_UNIX
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace ppkrige {
namespace {

// Unlike QFile's, its rename replaces the old file in one step.
namespace files = std::filesystem;

files::path native(const QString &path)
{
#ifdef Q_OS_WIN
    return path.toStdWString();
#else
    return QFile::encodeName(path).toStdString();
#endif
}

QString reasonOf(const std::error_code &error)
{
    return error ? QString::fromLocal8Bit(error.message().c_str()) : QString();
}

/// As far as we are allowed to.
void inheritAccess(const files::path &from, const files::path &to)
{
#ifdef Q_OS_UNIX
    if (struct stat earlier{}; stat(from.c_str(), &earlier) == 0)
        for (const uid_t owner : {earlier.st_uid, static_cast<uid_t>(-1)})
            if (chown(to.c_str(), owner, earlier.st_gid) == 0)
                break;
#endif
    std::error_code ignored;
    files::permissions(to, files::status(from, ignored).permissions(), ignored);
}

} // namespace

QString Renames::replace(const QString &path, const QString &with, const QString &aside)
{
    std::error_code error;
    const bool replaces = files::exists(native(path), error);
    if (replaces) {
        inheritAccess(native(path), native(with));
        // A second link keeps the earlier file without a moment in which the path is empty.
        files::create_hard_link(native(path), native(aside), error);
        if (!error)
            m_steps.push_back({path, aside});
        else if (QString fault = remove(path, aside); !fault.isEmpty())
            return fault;
    }
    files::rename(native(with), native(path), error);
    if (!error && !replaces)
        m_steps.push_back({path, {}});
    return reasonOf(error);
}

QString Renames::remove(const QString &path, const QString &aside)
{
    std::error_code error;
    files::rename(native(path), native(aside), error);
    if (!error)
        m_steps.push_back({path, aside});
    return reasonOf(error);
}

bool Renames::undo()
{
    bool restored = true;
    for (; !m_steps.empty(); m_steps.pop_back()) {
        const files::path path = native(m_steps.back().path);
        const files::path aside = native(m_steps.back().aside);
        std::error_code error;
        if (aside.empty() || files::is_directory(path, error))
            files::remove_all(path, error);
        if (aside.empty() || files::equivalent(aside, path, error))
            continue;
        files::rename(aside, path, error);
        restored = restored && !error;
    }
    return restored;
}

} // namespace ppkrige
