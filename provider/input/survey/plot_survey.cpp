#include "survey_parts.h"

#include "../../messages.h"
#include "../raster/raster_checks.h"
#include "core/observations/survey_checks.h"
#include "core/support/ranges.h"
#include "plots.h"

namespace ppkrige {
namespace {

/// Leaves out the plots beyond the reach, which is returned with room for those that stick out of it.
Box keepPlotsWithin(const Box &reach, Survey &survey)
{
    std::vector<Plot> near;
    std::copy_if(survey.plots.begin(), survey.plots.end(), std::back_inserter(near),
                 [&](const Plot &plot) { return !plot.shape.bounds().intersected(reach).empty(); });
    survey = Survey(std::move(near));
    return reach.joined(survey.window.bounds());
}

void applyEffort(ProjectedSurvey &work, const RasterSource &source, const Site &site, const Progress &progress)
{
    const Effort effort(source, site, work.bounds, progress);
    Survey searched(plotsTouching(work.survey.plots, effort.searched, progress));
    if (searched.plots.size() < work.survey.plots.size())
        progress.warn(say(
            R"({} plots, with {} points, lie where the effort "{}" is zero or has no data, and are left out.)",
            work.survey.plots.size() - searched.plots.size(), work.survey.count() - searched.count(), source.name()));
    work.survey = std::move(searched);
    work.survey.effort = effort.field;
    work.highestEffort = effort.highest;
}

void warnOfMissingZeros(const std::vector<Plot> &plots, const SurveyInputs &inputs, const Progress &progress)
{
    if (!lacksZeros(plots))
        return;
    progress.warn(say("None of the {} plots is empty, though so many hold just one that {} or more should be. If the "
                      "plots where nothing was found are left out, the map and totals are too high. {}",
                      plots.size(), std::round(missingZeros(plots)),
                      inputs.counts ? say("Give those pixels a zero, and do not declare zero as no data.")
                                    : say("Add each with a count of zero, not a blank.")));
}

} // namespace

Window groundOfAll(const std::vector<Plot> &plots, const Progress &progress)
{
    return Area(mapped(plots, [](const Plot &plot) { return geometryOf(plot.shape); }), progress).window();
}

ProjectedSurvey surveyOfPlots(const SurveyInputs &inputs, const SurveyLayers &layers, const Site &site,
                              const Progress &progress)
{
    ProjectedSurvey work;
    work.inputCrs = layers.counts ? inputs.counts.crs : layers.plots.footprint.crs;
    if (layers.counts) {
        work.survey =
            Survey(plotsOfPixels(*layers.counts, site.plane, site.reach, progress.part(0, 0.9),
                                 inputs.search.densities ? inputs.search.unitOfArea(site.plane.metresPerUnit()) : 0));
        work.bounds = layers.counts->boundsIn(site.plane);
        questionRaster(*layers.counts, RasterRole::Amounts, site.plane, site.reach.value_or(work.bounds), progress);
    } else {
        DrawnPlots drawn = placePlots(inputs, layers, site, progress);
        work.survey = Survey(std::move(drawn.plots));
        work.bounds = drawn.bounds;
        work.inMind = std::move(drawn.unsearched);
        work.plotsOverlap = drawn.overlap;
    }
    if (!site.reach && work.survey.count() <= 0 && (!inputs.mayFindNothing || work.survey.plots.empty()))
        refuse("There are no points to map: {} plots were searched, and none has a count above zero.{}",
               work.survey.plots.size(),
               work.survey.plots.empty() ? "" : say(R"( "Totals by zone" gives an upper limit.)"));
    if (!site.reach)
        warnOfMissingZeros(work.survey.plots, inputs, progress);
    if (layers.effort) {
        Site read = site;
        if (site.reach)
            read.reach = site.needsAllPlots ? work.bounds : keepPlotsWithin(*site.reach, work.survey);
        applyEffort(work, *layers.effort, read, progress);
    }
    if (work.plotsOverlap)
        work.survey.window = groundOfAll(work.survey.plots, progress);
    const auto isPath = [](const Search &search) { return search.polygons.isNull(); };
    work.survey.plotsAreNominal = !layers.counts && inputs.search.drawsAreas() && inputs.search.areaField.isEmpty() &&
                                  allOf(layers.plots.all, isPath);
    if (!site.reach && work.survey.plotsAreNominal && work.survey.count() <= 0)
        refuse("All the densities are zero, and an upper limit depends on how much ground was searched. Give that as "
               "AREA_FIELD.");
    return work;
}

} // namespace ppkrige
