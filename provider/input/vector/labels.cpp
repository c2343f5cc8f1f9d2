#include "labels.h"

#include "numerals.h"

#include <QDate>

namespace ppkrige {

int Labels::numberOf(const QVariant &value)
{
    const bool isDate = value.userType() == QMetaType::QDate || value.userType() == QMetaType::QDateTime;
    const QString label = isMissing(value)           ? QString()
                          : isDate                   ? value.toDate().toString(Qt::ISODate)
                          : m_spaces == Spaces::Kept ? value.toString()
                                                     : value.toString().simplified();
    const int number = m_numbers.value(label, static_cast<int>(m_texts.size()));
    if (number == m_texts.size()) {
        m_numbers.insert(label, number);
        m_texts << label;
    }
    return number;
}

} // namespace ppkrige
