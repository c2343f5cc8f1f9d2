#include "timeline.h"

#include "../../messages.h"
#include "core/series/calendar.h"
#include "core/series/series.h"
#include "core/support/ranges.h"

#include <QRegularExpression>

#include <map>
#include <numeric>
#include <set>

namespace ppkrige {
namespace {

/// The labels as dates, with what has them.
struct Dated {
    std::vector<Date> dates;
    const std::vector<Index> &records;
    const std::vector<Index> &searches;

    bool isUsable(std::size_t label, TimeStep step) const
    {
        return dates[label].first.isValid() && dates[label].length <= step && records[label] + searches[label] > 0;
    }

    /// The finest step that most of these can be sorted into.
    TimeStep finestFor(const std::vector<Index> &weights) const
    {
        const auto within = [&](TimeStep step) {
            Index sum = 0;
            for (std::size_t label = 0; label < dates.size(); ++label)
                sum += isUsable(label, step) ? weights[label] : 0;
            return sum;
        };
        for (const TimeStep step : {TimeStep::Day, TimeStep::Month})
            if (2 * within(step) >= within(TimeStep::Year))
                return step;
        return TimeStep::Year;
    }

    TimeStep finest() const { return std::max(finestFor(records), finestFor(searches)); }

    std::set<Index> periodsBy(TimeStep step) const
    {
        std::set<Index> numbers;
        for (std::size_t label = 0; label < dates.size(); ++label)
            if (isUsable(label, step))
                numbers.insert(CalendarPeriod::around(dates[label].first, step).number);
        return numbers;
    }
};

TimeStep coarser(TimeStep step) { return static_cast<TimeStep>(static_cast<int>(step) + 1); }

/// The finest that gives about two dozen maps at most, with some records in each.
TimeStep suitedStep(const Dated &dated)
{
    const double records = sumOf(dated.records, [](Index count) { return static_cast<double>(count); });
    const auto spanBy = [&](TimeStep step) {
        const std::set<Index> numbers = dated.periodsBy(step);
        return static_cast<double>(*numbers.rbegin() - *numbers.begin() + 1);
    };
    TimeStep step = dated.finest();
    const auto isTooShort = [&] {
        return spanBy(step) > std::min(25.0, records / 30) ||
               dated.periodsBy(coarser(step)).size() == dated.periodsBy(step).size();
    };
    while (step < TimeStep::Year && isTooShort() && spanBy(coarser(step)) > 1)
        step = coarser(step);
    return step;
}

/// All periods from the first record to the last, but for those in which nobody was watching.
std::map<Index, double> watchedPeriods(const Dated &dated, TimeStep step, const Progress &progress)
{
    const std::set<Index> numbers = dated.periodsBy(step);
    const Index first = *numbers.begin();
    std::vector<DatedPeriod> all;
    for (CalendarPeriod period{step, first}; period.number <= *numbers.rbegin(); period = period.next())
        all.push_back({period.first().toJulianDay(), period.days()});
    for (std::size_t label = 0; label < dated.dates.size(); ++label)
        if (const QDate day = dated.dates[label].first; dated.isUsable(label, step)) {
            std::vector<Index> &recorded = all[CalendarPeriod::around(day, step).number - first].recorded;
            // Those of a month or a year are spread over it.
            const Index days = CalendarPeriod::around(day, dated.dates[label].length).days();
            for (Index k = 0; k < dated.records[label]; ++k)
                recorded.push_back(day.toJulianDay() + days * (2 * k + 1) / (2 * dated.records[label]));
        }
    const std::vector<double> covered = coveredShares(all);
    std::map<Index, double> watched;
    for (Index k = 0; k < length(all); ++k) {
        if (covered[k] > 0)
            watched[first + k] = covered[k];
        if (covered[k] > 0 && covered[k] < 1)
            progress.inform(say("The records cover only {} % of {}. Its map and total are scaled up to a whole {}.",
                                std::round(100 * covered[k]), CalendarPeriod{step, first + k}.name(), nameOf(step)));
    }
    if (watched.size() < all.size())
        progress.inform(
            say("Periods without records, where there should have been many, are taken as not surveyed: {} in all.",
                all.size() - watched.size()));
    return watched;
}

Timeline byCalendar(const Dated &dated, const TimeRequest &request, const Progress &progress)
{
    const TimeStep step = request.step ? *request.step : suitedStep(dated);
    if (step < dated.finest())
        refuse(R"(Most dates in the field "{}" tell only the {}, so the PERIOD cannot be a {}. Choose a longer one.)",
               request.field, nameOf(dated.finest()), nameOf(step));
    std::map<Index, double> covered;
    if (request.isUnbroken)
        covered = watchedPeriods(dated, step, progress);
    for (const Index number : dated.periodsBy(step))
        covered.emplace(number, 1);
    if (length(covered) > mostPeriods) {
        const Index span = covered.rbegin()->first - covered.begin()->first;
        const auto days = CalendarPeriod{step, covered.begin()->first}.days() * span;
        TimeStep better = step;
        while (better < TimeStep::Year && days > 150 * CalendarPeriod{better, 2000}.days())
            better = coarser(better);
        refuse("A PERIOD of a {} would give {} maps, and one run makes at most {}. Choose a {} instead, or filter the "
               "records.",
               nameOf(step), covered.size(), mostPeriods, nameOf(better));
    }

    Timeline timeline{{}, std::vector<int>(dated.dates.size(), -1), step};
    std::map<Index, int> placeOf;
    for (const auto &[number, share] : covered) {
        const CalendarPeriod period{step, number};
        placeOf[number] = static_cast<int>(timeline.periods.size());
        timeline.periods.push_back({period.name(), static_cast<double>(number), share, period});
    }
    for (std::size_t label = 0; label < dated.dates.size(); ++label)
        if (dated.isUsable(label, step))
            timeline.periodOf[label] = placeOf.at(CalendarPeriod::around(dated.dates[label].first, step).number);
    return timeline;
}

/// The first number in it, or that of the month that it names. Otherwise NaN.
double numberIn(const QString &label)
{
    static const QRegularExpression number(R"((^-)?\d+(\.\d+)?)");
    if (const QRegularExpressionMatch found = number.match(label); found.hasMatch())
        return found.captured().toDouble();
    const QDate month = QLocale::c().toDate(label, label.size() > 3 ? "MMMM" : "MMM");
    return month.isValid() ? month.month() : noData;
}

Timeline byLabels(const QStringList &labels, const Dated &dated, const TimeRequest &request, const Progress &progress)
{
    std::map<std::pair<double, QString>, int> sorted;
    std::set<double> numbers;
    for (int label = 0; label < labels.size(); ++label)
        if (!labels[label].isEmpty() && dated.records[label] + dated.searches[label] > 0) {
            const double number = numberIn(labels[label]);
            sorted[{std::isnan(number) ? +infinity : number, labels[label]}] = label;
            if (!std::isnan(number))
                numbers.insert(number);
        }
    if (sorted.empty())
        refuse(R"(The field "{}" is blank in every record. Choose the one with the dates or the years.)",
               request.field);
    const QString example = sorted.begin()->first.second;
    if (request.step)
        refuse(
            R"(The field "{}" holds values such as "{}", which are no dates. Write them as year-month-day, or leave PERIOD automatic to make a map for each value.)",
            request.field, example);
    if (length(sorted) > mostPeriods)
        refuse(
            R"(The field "{}" has {} different values such as "{}", which are no dates, and one run makes at most {} maps. Write them as year-month-day, or choose another field.)",
            request.field, sorted.size(), example, mostPeriods);

    const bool areNumbered = numbers.size() == sorted.size();
    // The usual gap between the numbers is one period.
    std::vector<double> gaps(numbers.size());
    std::adjacent_difference(numbers.begin(), numbers.end(), gaps.begin());
    std::sort(gaps.begin() + std::min<Index>(1, length(gaps)), gaps.end());
    const double gap = gaps.size() > 1 ? gaps[gaps.size() / 2] : 1;
    Timeline timeline{{}, std::vector<int>(labels.size(), -1), {}};
    QStringList order;
    for (const auto &[key, label] : sorted) {
        timeline.periodOf[label] = static_cast<int>(order.size());
        timeline.periods.push_back({key.second, areNumbered ? key.first / gap : static_cast<double>(order.size())});
        order << key.second;
    }
    if (!areNumbered && order.size() > 1)
        progress.warn(say(
            R"(The values of the field "{}" are no dates, and are taken in this order: {}. If that is not the order of time, the trend is wrong: put a number before each.)",
            request.field, order.mid(0, 8).join(", ") + (order.size() > 8 ? ", …" : "")));
    return timeline;
}

} // namespace

QString Timeline::stepInWords() const { return step ? tr("a {}", nameOf(*step)) : tr("from one period to the next"); }

void Timeline::goByLengths(const Progress &progress)
{
    // A leap year is no change that anyone would look for.
    if (!step || *step == TimeStep::Year || *step <= TimeStep::Week || periods.size() < 2)
        return;
    const auto daysOf = [](const Entry &entry) { return static_cast<double>(entry.calendar.value().days()); };
    const double usual = sumOf(periods, daysOf) / static_cast<double>(periods.size());
    for (Entry &entry : periods)
        entry.duration *= daysOf(entry) / usual;
    progress.inform(say("Maps and totals are for a {} of {} days, so that a short one does not seem to be a poor one.",
                        nameOf(*step), usual));
}

Timeline timelineOf(const QStringList &labels, const std::vector<Index> &records, const std::vector<Index> &searches,
                    const TimeRequest &request, const Progress &progress)
{
    const Dated dated{datesOf(labels, request.field), records, searches};
    Index surplusOfDates = 0;
    for (int label = 0; label < labels.size(); ++label)
        if (!labels[label].isEmpty())
            surplusOfDates += dated.dates[label].first.isValid() ? records[label] : -records[label];
    return surplusOfDates > 0 ? byCalendar(dated, request, progress) : byLabels(labels, dated, request, progress);
}

} // namespace ppkrige
