#pragma once

#include "core/support/progress.h"

#include <QStringList>
#include <QVariant>

#include <map>

namespace ppkrige {

/// The same for names that differ only in case or spaces.
QString keyOfKind(const QString &name);

/// Notices that records which are mapped as one are of several species.
class SeveralKinds {
public:
    explicit SeveralKinds(const QStringList &columns);

    /// The one that by its name holds the species. Negative if there is none.
    int column() const { return m_column; }
    void add(const QVariant &name);
    void report(const QString &label, const Progress &progress) const;

private:
    int m_column = -1;
    QString m_field;
    /// By their keys.
    std::map<QString, QString> m_names;
};

} // namespace ppkrige
