#include "staging.h"

#include "../messages.h"

#include <QDir>
#include <QTemporaryDir>

#include <filesystem>

namespace ppkrige {
namespace {

std::filesystem::path nativePath(const QString &path)
{
#ifdef Q_OS_WIN
    return path.toStdWString();
#else
    return QFile::encodeName(path).toStdString();
#endif
}

/// Statistics, overviews, indexes and journals of the file that is being replaced would pass for the new one's.
void removeSidecars(const QFileInfo &file)
{
    for (const char *ending : {".aux.xml", ".ovr", ".msk", "-wal", "-shm"})
        QFile::remove(file.filePath() + ending);
    if (file.suffix().toLower() == "shp")
        for (const char *ending : {".qix", ".sbn", ".sbx", ".prj", ".qpj"})
            QFile::remove(file.dir().filePath(file.completeBaseName() + ending));
}

QFileInfoList filesIn(const QTemporaryDir &folder)
{
    return QDir(folder.path()).entryInfoList(QDir::Files | QDir::Hidden);
}

/// Some of GDAL's writers carry on in silence when the disk is full. A file that cannot grow may have been cut short.
void requireRoomToGrow(const QFileInfo &written, const QString &destination)
{
    QFile file(written.filePath());
    const qint64 size = file.size();
    const QByteArray probe(1 << 14, '\0');
    if (!file.open(QIODevice::Append) || file.write(probe) != probe.size() || !file.flush() || !file.resize(size))
        refuseToWrite(destination, file.errorString());
}

} // namespace

void refuseToWrite(const QString &destination, const QString &reason)
{
    refuse("The output {} cannot be written: {}. Check that its folder exists and is writable, that the disk is not "
           "full, and that no other program holds the file.",
           destination, reason);
}

Staging::Staging() = default;

Staging::~Staging() = default;

QString Staging::stage(const QString &destination)
{
    const QFileInfo given(destination);
    const QFileInfo file(given.exists() ? given.canonicalFilePath() : given.absoluteFilePath());
    if (file.exists() && !(file.isFile() && file.isWritable()))
        refuseToWrite(destination, file.isFile() ? tr("it is read-only") : tr("it is not an ordinary file"));
    for (const Entry &entry : m_entries)
        if (entry.destination == file.filePath())
            refuse("Two outputs are both to be written to {}. Give each a file of its own.", destination);
    auto folder = std::make_unique<QTemporaryDir>(file.dir().filePath(".ppkrige-XXXXXX"));
    if (!folder->isValid())
        refuseToWrite(destination, folder->errorString());
    m_entries.push_back({file.filePath(), std::move(folder)});
    return m_entries.back().folder->filePath(file.fileName());
}

void Staging::commit()
{
    for (const Entry &entry : m_entries)
        for (const QFileInfo &file : filesIn(*entry.folder))
            requireRoomToGrow(file, entry.destination);
    for (const Entry &entry : m_entries) {
        const QFileInfo destination(entry.destination);
        removeSidecars(destination);
        for (const QFileInfo &file : filesIn(*entry.folder)) {
            // Unlike QFile's, this rename replaces the old file in one step.
            std::error_code error;
            std::filesystem::rename(nativePath(file.filePath()),
                                    nativePath(destination.dir().filePath(file.fileName())), error);
            if (error)
                refuseToWrite(entry.destination, QString::fromLocal8Bit(error.message().c_str()));
        }
    }
    m_entries.clear();
}

void writeFile(const QString &staged, const QString &destination, const QByteArray &content)
{
    QFile file(staged);
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size() || !file.flush())
        refuseToWrite(destination, file.errorString());
}

} // namespace ppkrige
