#include "zones.h"

#include "../../messages.h"
#include "core/support/ranges.h"
#include "plots.h"

namespace ppkrige {
namespace {

Window groundOfPlots(const Survey &survey, bool overlap, const std::vector<Index> &plots, const Progress &progress)
{
    Window apart;
    std::vector<QgsGeometry> shapes;
    for (const Index plot : plots) {
        if (overlap)
            shapes.push_back(geometryOf(survey.plots[plot].shape));
        else
            apart.add(survey.plots[plot].shape);
    }
    return overlap ? Area(shapes, progress).window() : apart;
}

std::vector<PlotPart> partsOfCutPlots(const std::vector<Plot> &plots, const std::vector<Index> &cut,
                                      const QgsGeometry &zone, const Progress &progress)
{
    std::vector<Window> parts = Area::ofSeparate({zone}).partsWithin(
        mapped(cut, [&](Index plot) { return geometryOf(plots[plot].shape); }), progress);
    std::vector<PlotPart> found;
    for (std::size_t k = 0; k < cut.size(); ++k)
        if (parts[k].area() > 1e-7 * plots[cut[k]].shape.area())
            found.push_back({cut[k], std::move(parts[k])});
    return found;
}

} // namespace

std::vector<Zone> zonesOf(std::vector<QgsGeometry> shapes, const ProjectedSurvey &work, const Observed &observed,
                          const Progress &progress)
{
    progress.begin(say("Finding the surveyed ground in each area"));
    shapes = work.coast.water(std::move(shapes), progress);
    shapes.push_back(geometryOf(Area(shapes, progress).dissolved(progress).window()));
    std::vector<Zone> zones(shapes.size());
    zones.back().standsApart = true;
    const std::vector<Window> seen =
        observed.inPlots() ? std::vector<Window>(shapes.size()) : work.searched.partsWithin(shapes, progress);
    const Survey &survey = observed.survey();
    const std::vector<PlotsOfZone> plots =
        survey.plotsAreNominal ? std::vector<PlotsOfZone>(shapes.size()) : plotsOfZones(survey.plots, shapes, progress);
    work.strata.divide(zones, shapes, progress);
    for (std::size_t k = 0; k < zones.size(); ++k) {
        zones[k].whole = windowOf(shapes[k]);
        zones[k].plots = plots[k].whole;
        zones[k].seen =
            zones[k].plots.empty() ? seen[k] : groundOfPlots(survey, work.plotsOverlap, zones[k].plots, progress);
        if (!plots[k].cut.empty() && observed.districtWeights().ofEffects > 0)
            zones[k].cutPlots = partsOfCutPlots(survey.plots, plots[k].cut, shapes[k], progress);
    }
    return zones;
}

} // namespace ppkrige
