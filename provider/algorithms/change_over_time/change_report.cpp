#include "../../messages.h"
#include "../../report/chart.h"
#include "../../report/map_figure.h"
#include "../../report/page.h"
#include "core/support/ranges.h"
#include "findings.h"

namespace ppkrige {
namespace {

using Estimate = AbundanceIndex::Estimate;

constexpr std::size_t longestTable = 200;

void addIndex(Page &page, const ReportContext &context, const ChangeFindings &findings)
{
    const std::vector<Timeline::Entry> &periods = findings.timeline.periods;
    const std::vector<Estimate> &totals = findings.change.whole.totals;
    const Chart::Values times = mapped(periods, &Timeline::Entry::time);
    const QString interval = tr("{} % interval", 100 * findings.confidence);
    if (periods.size() > 1) {
        Chart chart({}, context.presentation.quantityOr(tr("Total")));
        chart.nameAcross(times, mapped(periods, &Timeline::Entry::name));
        chart.addBand(interval, bandColour, times,
                      mapped(totals, [](const Estimate &total) { return total.limits.lower; }),
                      mapped(totals, [](const Estimate &total) { return total.limits.upper; }));
        chart.add(Chart::Mark::Dots, tr("Total"), dataColour, times, mapped(totals, &Estimate::value));
        const auto growth = [&](double time) {
            return std::pow(findings.change.whole.trend.value, time - times.front());
        };
        const double start = sumOf(totals, &Estimate::value) / sumOf(times, growth);
        chart.add(Chart::Mark::Line, tr("Trend"), modelColour, times,
                  mapped(times, [&](double time) { return start * growth(time); }));
        page.figure(chart.svg(), tr("The total of the region in each period that was surveyed."));
    }
    if (periods.size() > longestTable)
        return;
    std::vector<QStringList> rows{{tr("Period"), tr("Total"), interval}};
    const Series &series = findings.map.series();
    if (!series.survey().plotsAreNominal)
        rows.front().insert(1, tr("Found"));
    for (Index k = 0; k < series.size(); ++k) {
        rows.push_back({periods[k].name, roughly(totals[k].value), roughRange(totals[k].limits)});
        if (!series.survey().plotsAreNominal)
            rows.back().insert(1, tr("{}", series.countIn(k)));
    }
    page.table(rows);
}

void addPeriods(Page &page, const ReportContext &context, const ChangeFindings &findings)
{
    constexpr std::size_t mostMaps = 36;
    const std::size_t step = (findings.sketches.size() + mostMaps - 1) / mostMaps;
    std::vector<SmallMap> maps;
    for (std::size_t k = 0; k < findings.sketches.size(); k += step)
        maps.push_back({&findings.sketches[k], findings.timeline.periods[k].name});
    page.heading(tr("The periods"));
    page.figure(smallMaps(maps, findings.legendOfPeriods(context.unit, context.presentation)),
                step > 1 ? tr("The density in one period of every {}, on one colour scale.", step)
                         : tr("The density in each period, on one colour scale."));
}

void addAreas(Page &page, const ChangeFindings &findings)
{
    std::vector<Overlay> outlines;
    std::vector<QStringList> rows{{tr("Area"), tr("Surely"), tr("Size"),
                                   tr("Change {}", findings.timeline.stepInWords()), tr("Hotspot at first"),
                                   tr("Hotspot now")}};
    const auto hot = [](double relative) { return ChangingArea::isHot(relative) ? tr("yes") : tr("no"); };
    for (const ChangingArea &area : findings.areas) {
        const bool isListed = rows.size() <= 30;
        const QString number = isListed ? QString::number(rows.size()) : QString();
        outlines.push_back({&area.ground, sideLook(area.rises), number});
        if (isListed)
            rows.push_back({number, area.rises ? tr("rising") : tr("falling"), areaInWords(area.ground.area()),
                            changeInWords(area.ratio), hot(area.atFirst), hot(area.now)});
    }
    page.heading(tr("Where it rises and falls"));
    page.figure(mapFigure(findings.change.ratio, findings.legendOfChange(), {}, {}, outlines),
                tr("The steady part of the change at each place. Outlines mark where it surely rises (solid) or falls "
                   "(dashed). A hotspot has at least twice the region's density of its period."));
    if (rows.size() > 1)
        page.table(rows);
}

void addZones(Page &page, const ChangeFindings &findings)
{
    const std::vector<Timeline::Entry> &periods = findings.timeline.periods;
    std::vector<QStringList> rows{{tr("Zone"), periods.front().name, periods.back().name, tr("Trend")}};
    for (const AbundanceIndex &zone : findings.change.zones)
        if (!std::isnan(zone.totals.front().value) && rows.size() <= longestTable)
            rows.push_back({findings.zoneNames.at(static_cast<int>(&zone - findings.change.zones.data())),
                            roughly(zone.totals.front().value), roughly(zone.totals.back().value),
                            findings.trendInWords(zone.trend)});
    page.heading(findings.change.zones.size() > longestTable ? tr("The first {} zones", longestTable) : tr("Zones"));
    page.table(rows);
}

} // namespace

QByteArray changeReport(const ReportContext &context, const ChangeFindings &findings)
{
    Page page = pageFor(context, tr("Change in {}", context.presentation.title()), findings.verdict());
    addIndex(page, context, findings);
    addPeriods(page, context, findings);
    if (findings.timeline.periods.size() > 1)
        addAreas(page, findings);
    if (!findings.change.zones.empty())
        addZones(page, findings);
    addEffects(page, findings.map.fitted());
    return finished(
        page, context,
        {tr("The logarithm of the density in each of {} periods was taken as the sum of a level, a Gaussian field that "
            "all periods share, a field of local trends, and fields that pass, which are autoregressive in time. Their "
            "variances were fitted by restricted maximum likelihood under the Laplace approximation.",
            findings.timeline.periods.size()),
         tr("Totals are sums of the maps. Their {} % intervals come from draws of the posterior. The trend is "
            "log-linear in the totals, and its interval allows for how they wander about it.",
            100 * findings.confidence),
         tr("Ground is outlined where the local trend is beyond a band that holds for all places at once.")});
}

} // namespace ppkrige
