#include "zones.h"

#include "../../messages.h"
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

} // namespace

std::vector<Zone> zonesOf(std::vector<QgsGeometry> shapes, const ProjectedSurvey &work, const Observed &observed,
                          const Progress &progress)
{
    progress.begin(say("Finding the surveyed ground in each area"));
    shapes.push_back(geometryOf(Area(shapes, progress).dissolved(progress).window()));
    std::vector<Zone> zones(shapes.size());
    zones.back().standsApart = true;
    const std::vector<Window> seen =
        observed.inPlots() ? std::vector<Window>(shapes.size()) : work.searched.partsWithin(shapes, progress);
    const std::vector<std::vector<Index>> plots = observed.survey().plotsAreNominal
                                                      ? std::vector<std::vector<Index>>(shapes.size())
                                                      : plotsWithin(observed.survey().plots, shapes, progress);
    for (const QgsGeometry &stratum : work.strata.shapes) {
        std::vector<Window> parts = Area({stratum}, progress).partsWithin(shapes, progress);
        for (std::size_t k = 0; k < zones.size(); ++k)
            zones[k].inStrata.push_back(std::move(parts[k]));
    }
    for (std::size_t k = 0; k < zones.size(); ++k) {
        zones[k].whole = windowOf(shapes[k]);
        zones[k].seen =
            plots[k].empty() ? seen[k] : groundOfPlots(observed.survey(), work.plotsOverlap, plots[k], progress);
        zones[k].plots = plots[k];
    }
    return zones;
}

} // namespace ppkrige
