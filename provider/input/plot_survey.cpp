#include "plot_survey.h"

#include "../messages.h"
#include "effort.h"
#include "plots.h"
#include "raster_doubts.h"

namespace ppkrige {

Fieldwork surveyOfPlots(const SurveyInputs &inputs, SurveyLayers layers, const Site &site, const Progress &progress)
{
    Fieldwork work;
    work.inputCrs = layers.counts ? inputs.counts.crs : inputs.found.crs;
    if (layers.counts) {
        work.survey = Survey(plotsOfPixels(*layers.counts, site.plane, site.reach, progress.part(0, 0.9)));
        work.bounds = layers.counts->boundsIn(site.plane);
        questionRaster(*layers.counts, RasterRole::Amounts, site.plane, site.reach.value_or(work.bounds), progress);
    } else {
        projectAndRepair(layers.plots.shapes, inputs.found, site.plane, progress);
        work.survey = Survey(plotsOfFeatures(inputs.found, layers.plots, inputs.countField.name, progress));
        // Plots that were not searched are still ground that the user has in mind.
        work.bounds = boxOfAll(layers.plots.shapes);
    }
    if (!site.reach && work.survey.count() <= 0)
        refuse("There are no points to map: {} plots were searched, and none has a count above zero.",
               work.survey.plots.size());
    if (!layers.effort)
        return work;

    const Effort effort(*layers.effort, site.plane, work.bounds, progress);
    Survey searched(plotsTouching(work.survey.plots, effort.searched, progress));
    if (searched.plots.size() < work.survey.plots.size())
        progress.warn(
            say(R"({} plots, with {} points, lie where the effort "{}" is zero or has no data, and are left out.)",
                work.survey.plots.size() - searched.plots.size(), work.survey.count() - searched.count(),
                inputs.effort.name));
    work.survey = std::move(searched);
    work.survey.effort = effort.field;
    work.highestEffort = effort.highest;
    return work;
}

} // namespace ppkrige
