#include "zones.h"

#include "../input/plots.h"
#include "../messages.h"

namespace ppkrige {
namespace {

Window groundOfPlots(const Fieldwork &work, const std::vector<Index> &plots, const Progress &progress)
{
    Window apart;
    std::vector<QgsGeometry> shapes;
    for (const Index plot : plots) {
        if (work.plotsOverlap)
            shapes.push_back(geometryOf(work.survey.plots[plot].shape));
        else
            apart.add(work.survey.plots[plot].shape);
    }
    return work.plotsOverlap ? Area(shapes, progress).window() : apart;
}

} // namespace

std::vector<Zone> zonesOf(std::vector<QgsGeometry> shapes, const Fieldwork &work, const Progress &progress)
{
    progress.begin(say("Finding the surveyed ground in each area"));
    shapes.push_back(geometryOf(Area(shapes, progress).dissolved(progress).window()));
    std::vector<Zone> zones(shapes.size());
    zones.back().standsApart = true;
    const std::vector<Window> seen = work.searched.partsWithin(shapes, progress);
    const std::vector<std::vector<Index>> plots = plotsWithin(work.survey.plots, shapes, progress);
    for (std::size_t k = 0; k < zones.size(); ++k) {
        zones[k].whole = windowOf(shapes[k]);
        zones[k].seen = plots[k].empty() ? seen[k] : groundOfPlots(work, plots[k], progress);
        zones[k].plots = plots[k];
    }
    return zones;
}

std::vector<ZoneTotal> totalsIn(const std::vector<QgsGeometry> &shapes, const std::vector<Zone> &zones,
                                FittedSurvey survey, const TotalsOptions &options, const Progress &progress)
{
    if (!survey.squares)
        return zoneTotals(survey.recorded, survey.fitted, zones, options, progress);

    // Nobody knows on which side of a zone's edge the points of a cut square lay.
    Fieldwork counted;
    counted.survey = std::move(*survey.squares);
    std::vector<ZoneTotal> totals =
        zoneTotals(counted.survey, survey.fitted, zonesOf(shapes, counted, progress), options, progress);
    const std::vector<ZoneTotal> recorded = countsInZones(survey.recorded, zones, progress);
    for (std::size_t k = 0; k < totals.size(); ++k) {
        totals[k].observed = recorded[k].observed;
        totals[k].surveyed = recorded[k].surveyed;
    }
    return totals;
}

} // namespace ppkrige
