#pragma once

#include <QString>

#include <memory>
#include <vector>

class QTemporaryDir;

namespace ppkrige {

/// Lets outputs appear whole or not at all: each is written in a hidden folder beside its destination, and all are
/// moved into place together. Whatever was not committed is removed.
class Staging {
public:
    Staging();
    ~Staging();
    Staging(const Staging &) = delete;
    Staging &operator=(const Staging &) = delete;

    /// The path to write in place of `destination`. Refuses at once one that cannot be written.
    QString stage(const QString &destination);
    void commit();

private:
    struct Entry {
        QString destination;
        std::unique_ptr<QTemporaryDir> folder;
    };
    std::vector<Entry> m_entries;
};

[[noreturn]] void refuseToWrite(const QString &destination, const QString &reason);

void writeFile(const QString &staged, const QString &destination, const QByteArray &content);

} // namespace ppkrige
