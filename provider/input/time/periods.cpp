#include "periods.h"

#include "../../messages.h"
#include "../vector/shapes.h"
#include "core/observations/survey_checks.h"
#include "core/support/ranges.h"
#include "core/survey/locator.h"

namespace ppkrige {
namespace {

bool areVisitedTwiceInAPeriod(const std::vector<Plot> &plots)
{
    return anyOf(plots, [](const Plot &plot) {
        std::vector<int> periods = mapped(plot.visits, &PlotVisit::layer);
        std::sort(periods.begin(), periods.end());
        return std::adjacent_find(periods.begin(), periods.end()) != periods.end();
    });
}

void dropUndated(Survey &survey)
{
    eraseIf(survey.points, [](const CountedPoint &point) { return point.layer < 0; });
    for (Plot &plot : survey.plots) {
        eraseIf(plot.visits, [](const PlotVisit &visit) { return visit.layer < 0; });
        plot.count = sumOf(plot.visits, &PlotVisit::count);
        plot.effort = sumOf(plot.visits, &PlotVisit::effort);
    }
    eraseIf(survey.plots, [](const Plot &plot) { return plot.visits.empty(); });
}

void warnOfUndated(const Timeline &timeline, const LabelField &field, const std::vector<Index> &counts,
                   const QString &layer, const Progress &progress)
{
    Index undated = 0;
    QString example;
    for (int label = 0; label < length(counts); ++label)
        if (timeline.periodOf[label] < 0 && counts[label] > 0) {
            undated += counts[label];
            example = std::max(example, field.labels->texts()[label]);
        }
    if (undated > 0)
        progress.warn(say(
            R"({} records of {} have no date in the field "{}", or none that tells their period{}. They are left out.)",
            undated, layer, field.name, example.isEmpty() ? "" : say(R"(, such as "{}")", example)));
}

/// Takes out the periods without a search too.
void keepToSearches(SortedPeriods &sorted, SurveyData &data, const SurveyInputs &inputs, const Progress &progress)
{
    std::vector<PointPattern> byPeriod(sorted.periods.size());
    for (const CountedPoint &point : data.survey.points)
        byPeriod[point.layer].push_back(point);
    const Index before = length(data.survey.points);
    data.survey.points.clear();
    SortedPeriods kept{{{}, {}, sorted.timeline.step}, {}};
    for (std::size_t k = 0; k < byPeriod.size(); ++k) {
        if (sorted.periods[k].searches.empty())
            continue;
        const auto shapes =
            mapped(sorted.periods[k].searches, [](const WeightedWindow &search) { return geometryOf(search.shape); });
        for (CountedPoint point :
             pointsWithin(byPeriod[k], Area(shapes, progress).window(), data.snap + 1e-3, progress)) {
            point.layer = static_cast<int>(kept.periods.size());
            data.survey.points.push_back(point);
        }
        kept.timeline.periods.push_back(sorted.timeline.periods[k]);
        kept.periods.push_back(std::move(sorted.periods[k]));
    }
    sorted = std::move(kept);
    if (data.survey.points.empty())
        refuse(
            R"(No point lies on ground that was searched in its own period. Check that the fields "{}" and "{}" tell the same times.)",
            inputs.countField.layers.name, inputs.search.layers.name);
    if (const Index lost = before - length(data.survey.points); lost > 0)
        progress.warn(
            say("{} points lie where {} has no search in their period, and are left out.", lost, inputs.window.label));
}

/// A long table of counts often lists only what was found.
void warnOfMissingVisits(const std::vector<Plot> &plots, const Progress &progress)
{
    std::vector<Plot> visits;
    for (const Plot &plot : plots)
        for (const PlotVisit &visit : plot.visits)
            visits.push_back({{}, visit.count});
    if (visits.size() > plots.size() && lacksZeros(visits))
        progress.warn(say("None of the {} rows has a count of zero, though many have a one. A plot without a row in a "
                          "period is taken as not searched then. If nothing was found there, add the row with a zero, "
                          "or poor periods look better than they were.",
                          visits.size()));
}

/// As a slip of the keyboard in a year gives.
void warnOfStrayPeriod(const std::vector<Timeline::Entry> &periods, Survey &survey, const Progress &progress)
{
    if (periods.size() < 5)
        return;
    std::vector<double> records(periods.size());
    forEachRecord(survey, [&](int period) { ++records[period]; });
    const std::size_t last = periods.size() - 1;
    const double inner = periods[last - 1].time - periods[1].time;
    for (const auto &[end, beside] : {std::pair<std::size_t, std::size_t>(0, 1), {last, last - 1}})
        if (const double gap = std::abs(periods[end].time - periods[beside].time);
            gap > 3 * inner || (gap > 1.5 && 30 * records[end] < records[beside]))
            progress.warn(say("The period {} stands apart from all others, and has much say in the trend. If the dates "
                              "of its records are mistakes, correct them.",
                              periods[end].name));
}

} // namespace

SortedPeriods sortIntoPeriods(SurveyData &data, const SurveyInputs &inputs, std::optional<TimeStep> step,
                              const Progress &progress)
{
    Survey &survey = data.survey;
    const LabelField &field = inputs.countField.layers;
    const QStringList &labels = field.labels->texts();
    std::vector<Index> records(labels.size());
    std::vector<Index> searches(labels.size());
    forEachRecord(survey, [&](int label) { ++records[label]; });
    for (const auto &[label, ground] : data.searches)
        ++searches[label];

    const bool isUnbroken = survey.plots.empty() && data.searches.empty();
    SortedPeriods sorted{timelineOf(labels, records, searches, {field.name, step, isUnbroken}, progress), {}};
    Timeline &timeline = sorted.timeline;
    warnOfUndated(timeline, field, records, inputs.found.label, progress);
    warnOfUndated(timeline, inputs.search.layers, searches, inputs.window.label, progress);
    forEachRecord(survey, [&](int &layer) { layer = timeline.periodOf[layer]; });
    dropUndated(survey);
    if (!(survey.count() > 0))
        refuse(R"(Nothing was found in the records that have a date in the field "{}". Check that field.)", field.name);

    // The cases in a district add up over its period, unless it has several rows in one: those add up by their efforts.
    const bool areRevisited = areVisitedTwiceInAPeriod(survey.plots);
    if (isUnbroken || (!survey.plots.empty() && !areRevisited && Observed(survey, progress.silent()).areDistricts()))
        timeline.goByLengths(progress);
    sorted.periods = mapped(timeline.periods, [](const Timeline::Entry &entry) {
        return Period{entry.time, entry.duration};
    });
    for (auto &[label, ground] : data.searches)
        if (const int period = timeline.periodOf[label]; period >= 0)
            sorted.periods[period].searches.push_back(std::move(ground));
    if (!data.searches.empty())
        keepToSearches(sorted, data, inputs, progress);
    warnOfMissingVisits(survey.plots, progress);
    warnOfStrayPeriod(timeline.periods, survey, progress);
    if (areRevisited)
        progress.inform(say("Some plots have several rows in one period. Maps and totals are for one row, or one unit "
                            "of effort, and not for their sum."));
    return sorted;
}

} // namespace ppkrige
