#include "dates.h"

#include "../../messages.h"

#include <QHash>
#include <QLocale>
#include <QRegularExpression>

#include <array>

namespace ppkrige {
namespace {

/// Its day, month and year with a space between them.
QString datePartOf(QString spelling)
{
    // A time of day, or the end of a span of dates.
    static const QRegularExpression rest(R"(([T ,]+\d{1,2}:\d\d|(?<=\d{4}-\d\d-\d\d)/).*)");
    static const QRegularExpression marks(
        R"(([-/., ]|(?<=\d)(st|nd|rd|th)\b)+|(?<=\d)(?=[A-Za-z])|(?<=[A-Za-z])(?=\d))");
    return spelling.remove(rest).replace(marks, " ").trimmed();
}

QDate firstToFit(const QString &parts, const QStringList &formats)
{
    for (const QString &format : formats)
        if (const QDate date = QLocale::c().toDate(parts, format); date.isValid()) {
            // Qt takes a year of two digits to be in the twentieth century.
            const bool isRecent = !format.contains("yyyy") && date.addYears(100) <= QDate::currentDate();
            return isRecent ? date.addYears(100) : date;
        }
    return {};
}

/// What a text is if the day comes before the month, and if it comes after.
using Readings = std::array<Date, 2>;

Readings readingsOf(const QString &parts)
{
    const std::array<std::pair<TimeStep, QStringList>, 3> plain{
        {{TimeStep::Day,
          {"yyyy M d", "yyyyMMdd", "d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy", "yyyy MMM d", "d MMM yy"}},
         {TimeStep::Month, {"yyyy M", "M yyyy", "MMM yyyy", "MMMM yyyy", "yyyy MMM", "yyyyMM", "MMM yy"}},
         {TimeStep::Year, {"yyyy"}}}};
    for (const auto &[step, formats] : plain)
        if (const QDate date = firstToFit(parts, formats); date.year() >= 1000 && date.year() < 3000)
            return {Date{date, step}, Date{date, step}};
    return {Date{firstToFit(parts, {"d M yyyy", "d M yy"})}, Date{firstToFit(parts, {"M d yyyy", "M d yy"})}};
}

/// As in 2010/11 and 2011/12, which are no months.
bool areWinters(const QStringList &texts)
{
    static const QRegularExpression winter(R"(^\d\d(\d\d)[-/](\d\d)$)");
    return std::all_of(texts.begin(), texts.end(), [](const QString &spelling) {
        const QRegularExpressionMatch years = winter.match(spelling);
        return spelling.isEmpty() ||
               (years.hasMatch() && (years.captured(1).toInt() + 1) % 100 == years.captured(2).toInt());
    });
}

} // namespace

std::vector<Date> datesOf(const QStringList &texts, const QString &field)
{
    if (areWinters(texts))
        return std::vector<Date>(texts.size());
    QHash<QString, Readings> known;
    std::array<std::vector<Date>, 2> dates;
    // Examples of a text that only the one reading fits, and of one that both fit differently.
    QString dayFirst, monthFirst, either;
    for (const QString &spelling : texts) {
        const QString parts = datePartOf(spelling);
        if (!known.contains(parts))
            known.insert(parts, readingsOf(parts));
        const auto [one, other] = known.value(parts);
        dates[0].push_back(one);
        dates[1].push_back(other);
        if (one.first == other.first)
            continue;
        // Nobody puts the month first with full stops.
        const bool isDayFirst = !other.first.isValid() || (one.first.isValid() && spelling.left(3).contains('.'));
        (isDayFirst ? dayFirst : one.first.isValid() ? either : monthFirst) = spelling;
    }
    if (!dayFirst.isEmpty() && !monthFirst.isEmpty())
        refuse(
            R"(The dates in the field "{}" have the day first in "{}", and the month first in "{}". Write them all as year-month-day.)",
            field, dayFirst, monthFirst);
    if (!either.isEmpty() && dayFirst.isEmpty() && monthFirst.isEmpty())
        refuse(
            R"(Nothing tells whether the day or the month comes first in the field "{}", as in "{}". Write the dates as year-month-day, or make a field of dates with to_date() in the field calculator.)",
            field, either);
    return dates.at(monthFirst.isEmpty() ? 0 : 1);
}

CalendarPeriod CalendarPeriod::around(QDate day, TimeStep step)
{
    const Index month = 12 * day.year() + day.month() - 1;
    const std::array<Index, 5> numbers{day.toJulianDay(), day.toJulianDay() / 7, month, month / 3, day.year()};
    return {step, numbers.at(static_cast<std::size_t>(step))};
}

QDate CalendarPeriod::first() const
{
    if (step <= TimeStep::Week)
        return QDate::fromJulianDay(step == TimeStep::Week ? 7 * number : number);
    const int month = static_cast<int>(number) * (step == TimeStep::Month ? 1 : step == TimeStep::Quarter ? 3 : 12);
    return {month / 12, month % 12 + 1, 1};
}

QString CalendarPeriod::name() const
{
    const QString day = first().toString(Qt::ISODate);
    int year = 0;
    const int week = first().weekNumber(&year);
    const QStringList names{day, QString::asprintf("%d-W%02d", year, week), day.left(7),
                            day.left(4) + "-Q" + QString::number(number % 4 + 1), day.left(4)};
    return names.at(static_cast<int>(step));
}

QString nameOf(TimeStep step)
{
    return QStringList{tr("day"), tr("week"), tr("month"), tr("quarter"), tr("year")}.at(static_cast<int>(step));
}

} // namespace ppkrige
