#include "zones.h"

#include "../../input/survey/plots.h"
#include "../../messages.h"

namespace ppkrige {
namespace {

Window groundOfPlots(const ProjectedSurvey &work, const std::vector<Index> &plots, const Progress &progress)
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

std::vector<Zone> zonesOf(std::vector<QgsGeometry> shapes, const ProjectedSurvey &work, const Progress &progress)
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

std::optional<ProjectedSurvey> asFieldwork(std::optional<Survey> squares)
{
    if (!squares)
        return {};
    ProjectedSurvey counted;
    counted.survey = std::move(*squares);
    return counted;
}

} // namespace ppkrige
