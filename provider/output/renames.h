#pragma once

#include <QString>

#include <vector>

namespace ppkrige {

/// Replaces files and folders in a way that can be taken back. Each `aside` is a free path on the same disk.
class Renames {
public:
    /// The new file takes the permissions of the one that it replaces. These two return the reason if they fail.
    QString replace(const QString &path, const QString &with, const QString &aside);
    QString remove(const QString &path, const QString &aside);
    /// False if something could not be put back, and so is still aside.
    bool undo();

private:
    struct Step {
        QString path;
        /// Empty if there was nothing at the path.
        QString aside;
    };
    std::vector<Step> m_steps;
};

} // namespace ppkrige
