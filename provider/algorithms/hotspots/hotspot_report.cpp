#include "hotspot_report.h"

#include "../../messages.h"
#include "../../report/map_figure.h"
#include "../../report/page.h"

#include <cmath>

namespace ppkrige {
namespace {

QString whyNone(const ReportContext &context, const Hotspots &found, double confidence)
{
    const double highest = found.map.exceedance.largest();
    const QString peak = tr("{} {}", found.map.intensity.largest() * context.unit.squareMetres, context.unit.label());
    if (highest >= confidence)
        return tr("Only specks are, which hold next to nothing.");
    if (found.cores.empty())
        return tr("The map is flat, at {}.", peak);
    return tr("The map peaks at {}, and the highest probability is {} %.", peak, std::floor(1000 * highest) / 10);
}

void addCoreAreas(Page &page, const ReportContext &context, const Survey &survey, const Hotspots &found,
                  const HotspotShapes &shapes)
{
    const QString things = context.presentation.quantityOr(tr("points"));
    std::vector<Overlay> outlines;
    std::vector<QStringList> rows{{tr("Share of the {}", things), tr("Area"), tr("Share of the region"), tr("Total"),
                                   tr("Density at the edge, {}", context.unit.label())}};
    for (std::size_t k = 0; k < shapes.cores.size(); ++k) {
        const CoreArea &core = found.cores[k];
        const Window &ground = shapes.cores[k].whole;
        outlines.push_back({&ground, coreAreaLook(core.share)});
        rows.push_back({tr("{} %", 100 * core.share), areaInWords(ground.area()),
                        tr("{} %", std::round(1000 * ground.area() / shapes.regionArea) / 10), roughly(core.total),
                        roughly(core.level * context.unit.squareMetres)});
    }
    page.heading(tr("Core areas"));
    page.figure(
        mapFigure(found.map.intensity,
                  densityLegend(found.map.intensity, context.unit, context.presentation, found.threshold),
                  survey.window, {}, outlines),
        outlines.empty()
            ? tr("The density is even, so there are no core areas.")
            : tr("The density, with the least ground that holds 50 % (solid) and 95 % (dashed) of the {}.", things));
    if (!outlines.empty())
        page.table(rows);
}

} // namespace

QString verdictOn(const ReportContext &context, const Hotspots &found, const HotspotShapes &shapes)
{
    const ZoneTable &table = shapes.hotspots;
    const QString sure = tr("at least {} % likely to exceed {} {}", 100 * table.confidence,
                            found.threshold * context.unit.squareMetres, context.unit.label());
    if (table.names.isEmpty())
        return tr("There is no hotspot: no place is {}. {}", sure, whyNone(context, found, table.confidence));
    const double area = table.zones.back().whole.area();
    const ZoneTotal &all = table.totals.back();
    const QString things = context.presentation.quantityOr(tr("points"));
    const QString held =
        all.standardError == 0
            ? tr("{} {}.", roughly(all.total), things)
            : tr(all.perVisit ? "an estimated {} {} at one visit ({} to {}), where {} were seen at all visits."
                              : "an estimated {} {} ({} to {}), of which {} were seen.",
                 roughly(all.total), things, all.interval.lower, all.interval.upper, all.observed);
    return tr(table.names.size() == 1
                  ? "In {} hotspot, each place is {}. It covers {}, {} % of the region, and holds {}{}"
                  : "In {} hotspots, each place is {}. They cover {}, {} % of the region, and hold {}{}",
              table.names.size(), sure, areaInWords(area), toDigits(100 * area / shapes.regionArea, 2), held,
              describeUnsearched(table));
}

QByteArray hotspotReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                         const MapOptions &options, const Hotspots &found, const HotspotShapes &shapes,
                         const FitSections &checks)
{
    const ZoneTable &table = shapes.hotspots;
    Page page = pageFor(context, tr("Hotspots of {}", context.presentation.title()), verdictOn(context, found, shapes));
    std::vector<Overlay> outlines;
    outlines.reserve(table.names.size());
    for (int k = 0; k < table.names.size(); ++k)
        outlines.push_back({&table.zones[k].whole, hotspotLook(), k < mostRanksShown ? table.names[k] : QString()});
    const QString threshold = densityInWords(found.threshold, context.unit);
    page.figure(
        mapFigure(found.map.exceedance, exceedanceLegend(threshold, table.confidence), survey.window, {}, outlines),
        tr("The hotspots in red, with their ranks. Blue is the probability that the density exceeds {}. It "
           "holds for each place, not for a whole hotspot at once. {}",
           threshold, describeOutline(context)));
    addCoreAreas(page, context, survey, found, shapes);
    if (!table.names.isEmpty()) {
        page.heading(tr("Hotspots"));
        addZoneTable(page, context, tr("Rank"), table);
        addNoteOnPlots(page, table);
        page.paragraph(
            tr("A small hotspot is drawn around the points that were found, or between them, so a new survey could "
               "find far fewer or more in it. The layer's field \"intensity\" is the density to expect."));
    }
    checks.addTo(page);
    addEffects(page, fitted);
    return finished(
        page, context,
        mapMethods(context, survey, fitted, options, found.map)
            << tr("Hotspots are the ground where the pointwise probability of exceeding {} {} was at least {} %. Core "
                  "areas are the contours of the map that enclose 50 and 95 % of its total.",
                  found.threshold * context.unit.squareMetres, context.unit.label(), 100 * table.confidence));
}

} // namespace ppkrige
