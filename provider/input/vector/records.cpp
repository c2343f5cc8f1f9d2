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

QList<int> columnsOfVisits(const QStringList &names)
{
    QList<int> found;
    for (const char *pattern : {"(visit|survey)(no|nr|number|id)?", "occasion|replicate|round|session", "year", "month",
                                "(event|observation|survey|visit)?date", "samplingeventidentifier"})
        found << columnLike(names, pattern);
    found.removeAll(-1);
    return found;
}

RecordColumns RecordColumns::of(const CountField &field, const std::function<int(const QString &)> &find)
{
    const auto column = [&](const QString &name) { return name.isEmpty() ? -1 : find(name); };
    RecordColumns columns{column(field.name),     column(field.effortName),  column(field.distanceName),
                          column(field.areaName), column(field.layers.name), column(field.lengthName)};
    for (const LabelField &covariate : field.covariates)
        columns.covariates << column(covariate.name);
    if (field.kinds) {
        columns.visit = column(field.kinds->visits.name);
        for (const QString &name : field.kinds->columns)
            columns.kinds << column(name);
    }
    return columns;
}

RecordReader::RecordReader(CountField field, const QStringList &names, RecordColumns columns, QString place,
                           DecimalMark mark)
    : m_field(std::move(field)), m_columns(std::move(columns)), m_names(names), m_marks(names, m_field.ofPlots),
      m_severalKinds(m_field.isPooled ? names : QStringList()), m_place(std::move(place)), m_mark(mark)
{
    if (m_field.ofPlots && m_field.kinds && m_columns.kinds.isEmpty())
        m_visits = m_columns.visit >= 0 ? QList<int>{m_columns.visit} : columnsOfVisits(names);
}

QList<int> RecordReader::columns() const
{
    QList<int> needed = m_marks.columns() << m_columns.numbers() << m_columns.layer << m_columns.covariates << m_visits
                                          << m_severalKinds.column();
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

double RecordReader::countOf(const QVariant &value, const QString &field, qint64 number)
{
    const double count = (m_field.ofPlots ? isSuppressed(value) : isUncounted(value))
                             ? noData
                             : amountOf(value, number, QT_TR_NOOP("count"), field);
    m_tally.add(count);
    return std::isnan(count) && m_field.uncountedIsOne ? 1 : count;
}

void RecordReader::readKinds(const RecordMarks::Cell &cell, Record &record)
{
    if (!m_columns.kinds.isEmpty()) {
        record.count = 0;
        for (int kind = 0; kind < m_columns.kinds.size(); ++kind)
            if (const int column = m_columns.kinds[kind]; !isMissing(cell(column))) {
                const double count = countOf(cell(column), m_names.value(column), record.number);
                record.kinds.push_back({kind, count});
                record.count += std::isnan(count) ? 0 : count;
            }
        return;
    }
    if (!m_field.ofPlots)
        return;
    // A row that names no kind and has no count only says that the place was visited.
    if (isMissing(cell(m_columns.layer)) && (m_columns.count < 0 || isMissing(cell(m_columns.count))))
        record.count = 0;
    record.kinds = {{record.layer, record.count}};
    // Each bird of one visit can have a time of its own.
    static const QRegularExpression timeOfDay(R"([ T]\d+:\d+.*)");
    QStringList parts;
    for (const int column : m_visits)
        parts << (column == m_columns.visit ? cell(column).toString() : cell(column).toString().remove(timeOfDay));
    record.visit = m_field.kinds.value().visits.labels->numberOf(parts.join('|'));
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
        record.count = countOf(cell(m_columns.count), m_field.name, number);
    if (m_columns.effort >= 0)
        record.effort = amountOf(cell(m_columns.effort), number, QT_TR_NOOP("effort"), m_field.effortName);
    if (m_columns.area >= 0)
        record.area = amountOf(cell(m_columns.area), number, QT_TR_NOOP("area"), m_field.areaName);
    if (m_columns.length >= 0)
        record.length = amountOf(cell(m_columns.length), number, QT_TR_NOOP("length"), m_field.lengthName);
    if (m_columns.layer >= 0)
        record.layer = m_field.layers.labels->numberOf(cell(m_columns.layer));
    if (m_field.kinds)
        readKinds(cell, record);
    if (record.count > 0)
        m_severalKinds.add(cell(m_severalKinds.column()));
    // A row that only marks a transect without sightings can have anything for a distance.
    if (m_columns.distance >= 0 && record.count > 0)
        record.distance =
            amountOf(cell(m_columns.distance), number, QT_TR_NOOP("distance"), m_field.distanceName, -1e12);
    for (int k = 0; k < m_columns.covariates.size() && record.count > 0; ++k)
        record.covariates.push_back(m_field.covariates[k].labels->numberOf(cell(m_columns.covariates[k])));
    return record;
}

void RecordReader::report(const QString &label, const Progress &progress) const
{
    m_marks.report(label, progress);
    m_severalKinds.report(label, progress);
    if (const auto fill = m_tally.customaryFillValue(); fill && fill->value != 255)
        progress.warn(say(R"({} counts in the field "{}" are {}, far above all others. If that stands for a missing )"
                          "count, empty them.",
                          fill->count,
                          m_field.kinds && m_field.name.isEmpty() ? m_field.kinds->columns.join(", ") : m_field.name,
                          fill->value));
}

} // namespace ppkrige
