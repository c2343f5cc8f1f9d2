#include "counts.h"

#include "../messages.h"

#include <cmath>

namespace ppkrige {

CountReader::CountReader(CountField field, QString place, DecimalMark mark)
    : m_field(std::move(field)), m_place(std::move(place)), m_mark(mark)
{
}

double CountReader::amountOf(const QVariant &value, qint64 number, const std::string &noun, const QString &field,
                             double lowest) const
{
    if (isMissing(value))
        return noData;
    const Numeral numeral = numeralOf(value);
    const double count = m_mark.valueOf(numeral);
    if (count >= lowest && count <= 1e12)
        return count;
    const std::string which = say(R"(The {} "{}" {} in the field "{}")", noun, value.toString().trimmed(),
                                  text(m_place.toStdString(), number), field);
    if (!numeral.isNumber())
        refuse("{} is not a number. Correct it, or empty it if it is not known.", which);
    if (std::isnan(count))
        refuse("{} could be thousands or a decimal. Write it without a separator, or convert the field to numbers.",
               which);
    refuse("{} is {}. Correct it, or empty it if it stands for a missing value.", which,
           count < 0 && lowest == 0 ? say("negative") : say("too large to be true"));
}

double CountReader::ofPlot(const QVariant &value, qint64 number)
{
    static const std::string noun = say("count");
    const double count = amountOf(value, number, noun, m_field.name);
    m_tally.add(count);
    return count;
}

double CountReader::effortOf(const QVariant &value, qint64 number) const
{
    static const std::string noun = say("effort");
    return amountOf(value, number, noun, m_field.effortName);
}

double CountReader::distanceOf(const QVariant &value, qint64 number) const
{
    static const std::string noun = say("distance");
    return amountOf(value, number, noun, m_field.distanceName, -1e12);
}

double CountReader::ofPoint(const QVariant &value, qint64 number)
{
    const bool isMerelyPresent =
        value.userType() == QMetaType::QString && value.toString().trimmed().compare("X", Qt::CaseInsensitive) == 0;
    const double count = isMerelyPresent ? noData : ofPlot(value, number);
    return std::isnan(count) && m_field.uncountedIsOne ? 1 : count;
}

void CountReader::warnOfFillValue(const Progress &progress) const
{
    if (const auto fill = m_tally.customaryFillValue(); fill && fill->value != 255)
        progress.warn(say(R"({} counts in the field "{}" are {}, far above all others. If that stands for a missing )"
                          "count, empty them.",
                          fill->count, m_field.name, fill->value));
}

} // namespace ppkrige
