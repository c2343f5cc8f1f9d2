#include "survey_parts.h"

#include "../../messages.h"
#include "core/observations/observed.h"
#include "core/support/ranges.h"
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

/// A district's count lies on its own water, however little that is.
Ashore cutToWater(std::vector<Plot> &districts, const Coast &coast, const Progress &progress)
{
    Ashore ashore;
    for (Index k = 0; k < length(districts); ++k) {
        Window &shape = districts[k].shape;
        shape = windowOf(coast.water(geometryOf(shape), progress));
        if (shape.empty() && districts[k].count > 0)
            ashore.inland.push_back(k);
    }
    return ashore;
}

void keepPlotsToWater(ProjectedSurvey &work, const Progress &progress)
{
    Survey &survey = work.survey;
    std::vector<Plot> &plots = survey.plots;
    const Ashore ashore = Observed(survey, progress).areDistricts()
                              ? cutToWater(plots, work.coast, progress)
                              : moveToWater(plots, *survey.barriers, Coast::reachFor(survey), progress);
    work.coast.accountFor(ashore, length(plots), say("are left out"), progress);
    for (const Index k : ashore.inland)
        plots[k].shape = {};
    eraseIf(plots, [](const Plot &plot) { return plot.shape.empty(); });
    work.plotsOverlap = work.plotsOverlap || ashore.moved > 0;
    survey.window = work.plotsOverlap ? groundOfAll(plots, progress) : Survey(plots).window;
}

} // namespace

void keepToWater(ProjectedSurvey &work, const Progress &progress)
{
    work.survey.barriers = work.coast.barriers();
    if (!work.survey.barriers)
        return;
    const bool foundAny = work.survey.count() > 0;
    (work.survey.plots.empty() ? keepPointsToWater : keepPlotsToWater)(work, progress);
    if (work.survey.window.empty() || (foundAny && work.survey.count() <= 0))
        refuse(
            R"(All that was found lies within the polygons of BARRIERS, where nothing can be. If those are the water )"
            R"(or the habitat, give their outlines, from "Polygons to lines".)");
}

} // namespace ppkrige
