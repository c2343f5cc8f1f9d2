#include "records.h"

#include "../../messages.h"

#include <cmath>

namespace ppkrige {
namespace {

/// eBird's X says that the bird was there.
bool isUncounted(const QVariant &count)
{
    return isMissing(count) || (count.userType() == QMetaType::QString &&
                                count.toString().trimmed().compare("X", Qt::CaseInsensitive) == 0);
}

} // namespace

RecordReader::RecordReader(CountField field, const QStringList &names, RecordColumns columns, QString place,
                           DecimalMark mark)
    : m_field(std::move(field)), m_columns(columns), m_marks(names, m_field.ofPlots), m_place(std::move(place)),
      m_mark(mark)
{
}

QList<int> RecordReader::columns() const
{
    QList<int> needed = m_marks.columns() << m_columns.count << m_columns.effort << m_columns.distance << m_columns.area
                                          << m_columns.layer;
    needed.removeAll(-1);
    return needed;
}

double RecordReader::amountOf(const QVariant &value, qint64 number, const char *noun, const QString &field,
                              double lowest) const
{
    if (isMissing(value))
        return noData;
    const Numeral numeral = numeralOf(value);
    const double count = m_mark.valueOf(numeral);
    if (count >= lowest && count <= 1e12)
        return count;
    const std::string which = say(R"(The {} "{}" {} in the field "{}")", say(noun), value.toString().trimmed(),
                                  text(m_place.toStdString(), number), field);
    if (const auto damage = spreadsheetDamageOf(value); damage && !numeral.isNumber())
        refuse("{} is not a number, but one {}", which, *damage);
    if (!numeral.isNumber())
        refuse("{} is not a number. Correct it, or empty it if it is not known.", which);
    if (std::isnan(count))
        refuse("{} could be thousands or a decimal. Write it without a separator, or convert the field to numbers.",
               which);
    refuse("{} is {}. Correct it, or empty it if it stands for a missing value.", which,
           count < 0 && lowest == 0 ? say("negative") : say("too large to be true"));
}

double RecordReader::countOf(const QVariant &value, qint64 number)
{
    const double count = (m_field.ofPlots ? isSuppressed(value) : isUncounted(value))
                             ? noData
                             : amountOf(value, number, QT_TR_NOOP("count"), m_field.name);
    m_tally.add(count);
    return std::isnan(count) && m_field.uncountedIsOne ? 1 : count;
}

std::optional<Record> RecordReader::recordOf(const RecordMarks::Cell &cell, qint64 number)
{
    const bool isUsable = m_columns.count < 0 || m_field.uncountedIsOne || !isUncounted(cell(m_columns.count));
    const RecordMarks::Fate fate = m_marks.fateOf(cell, isUsable);
    if (fate == RecordMarks::Fate::LeftOut)
        return {};
    Record record;
    record.number = number;
    if (fate == RecordMarks::Fate::Absent)
        record.count = 0;
    else if (m_columns.count >= 0)
        record.count = countOf(cell(m_columns.count), number);
    if (m_columns.effort >= 0)
        record.effort = amountOf(cell(m_columns.effort), number, QT_TR_NOOP("effort"), m_field.effortName);
    if (m_columns.area >= 0)
        record.area = amountOf(cell(m_columns.area), number, QT_TR_NOOP("area"), m_field.areaName);
    if (m_columns.layer >= 0)
        record.layer = m_field.layers.labels->numberOf(cell(m_columns.layer));
    // A row that only marks a transect without sightings can have anything for a distance.
    if (m_columns.distance >= 0 && record.count > 0)
        record.distance =
            amountOf(cell(m_columns.distance), number, QT_TR_NOOP("distance"), m_field.distanceName, -1e12);
    return record;
}

void RecordReader::report(const QString &label, const Progress &progress) const
{
    m_marks.report(label, progress);
    if (const auto fill = m_tally.customaryFillValue(); fill && fill->value != 255)
        progress.warn(say(R"({} counts in the field "{}" are {}, far above all others. If that stands for a missing )"
                          "count, empty them.",
                          fill->count, m_field.name, fill->value));
}

} // namespace ppkrige
