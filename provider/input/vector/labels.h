#pragma once

#include <QHash>
#include <QStringList>
#include <QVariant>

#include <memory>

namespace ppkrige {

/// The distinct values that sort records into layers, numbered as they are met. A blank is one of them.
class Labels {
public:
    int numberOf(const QVariant &value);
    /// A date is in ISO 8601, without its time of day.
    const QStringList &texts() const { return m_texts; }

private:
    QHash<QString, int> m_numbers;
    QStringList m_texts;
};

/// The field that holds them, if there is one. Several layers may share their labels.
struct LabelField {
    QString name;
    std::shared_ptr<Labels> labels;

    explicit operator bool() const { return !name.isEmpty(); }
};

} // namespace ppkrige
