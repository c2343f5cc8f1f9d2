#include "survey_parts.h"

#include "../../messages.h"
#include "core/observations/observed.h"
#include "core/support/ranges.h"
#include "core/survey/containing_polygons.h"
#include "core/survey/locator.h"

namespace ppkrige {
namespace {

void keepPointsToWater(ProjectedSurvey &work, const Progress &progress)
{
    Survey &survey = work.survey;
    const Index records = length(survey.points);
    Ashore ashore = moveToWater(survey.points, *survey.barriers, Coast::reachFor(survey), progress);
    work.searched = work.coast.water(work.searched, progress);
    survey.window = work.searched.window();
    // The nearest water may not have been searched.
    const Locator searched(survey.window, 1e-3);
    for (Index k = 0; k < records && ashore.moved > 0; ++k)
        if (!searched.contains(survey.points[k]) && !survey.barriers->isLand(survey.points[k])) {
            --ashore.moved;
            ashore.inland.push_back(k);
        }
    work.coast.accountFor(ashore, records, say("are left out"), progress);
    survey.points = pointsWithin(std::move(survey.points), survey.window, 1e-3, progress.silent());
}

/// A polygon's count lies on its own water. But a sample that is nearly all land owes that to a rough coast.
void cutToWater(Plot &plot, double leastShare, bool holdsDensity, const Coast &coast, const Progress &progress)
{
    Window wet = windowOf(coast.water(geometryOf(plot.shape), progress));
    const double share = wet.area() / plot.shape.area();
    if (share < leastShare)
        return;
    plot.shape = std::move(wet);
    if (!holdsDensity)
        return;
    plot.count *= share;
    for (PlotVisit &visit : plot.visits)
        visit.count *= share;
}

void keepPlotsToWater(ProjectedSurvey &work, const SearchRequest &search, const Progress &progress)
{
    Survey &survey = work.survey;
    std::vector<Plot> &plots = survey.plots;
    const bool areDistricts = Observed(survey, progress).areDistricts();
    if (search.distance <= 0 && search.areaField.isEmpty() && !survey.plotsAreNominal)
        for (Plot &plot : plots)
            cutToWater(plot, areDistricts ? 1e-9 : 0.1, search.densities, work.coast, progress);
    // The dry cells of a grid of counts tell nothing, and are no mistake.
    if (areDistricts)
        eraseIf(plots,
                [&](const Plot &plot) { return plot.count == 0 && survey.barriers->isLand(placeWithin(plot.shape)); });
    const Ashore ashore = moveToWater(plots, *survey.barriers, areDistricts ? 0 : Coast::reachFor(survey), progress);
    work.coast.accountFor(ashore, length(plots), say("are left out"), progress);
    for (const Index k : ashore.inland)
        plots[k].shape = {};
    eraseIf(plots, [](const Plot &plot) { return plot.shape.empty(); });
    work.plotsOverlap = work.plotsOverlap || ashore.moved > 0;
    survey.window = work.plotsOverlap ? groundOfAll(plots, progress) : Survey(plots).window;
}

} // namespace

void keepToWater(ProjectedSurvey &work, const SearchRequest &search, const Progress &progress)
{
    work.survey.barriers = work.coast.barriers();
    if (!work.survey.barriers)
        return;
    const bool foundAny = work.survey.count() > 0;
    if (work.survey.plots.empty())
        keepPointsToWater(work, progress);
    else
        keepPlotsToWater(work, search, progress);
    if (work.survey.window.empty() || (foundAny && work.survey.count() <= 0))
        refuse(
            R"(All that was found lies within the polygons of BARRIERS, where nothing can be. If those are the water )"
            R"(or the habitat, give their outlines, from "Polygons to lines".)");
}

} // namespace ppkrige
