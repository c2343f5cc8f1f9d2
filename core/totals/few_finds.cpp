#include "few_finds.h"

#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../survey/observations.h"

namespace ppkrige {

ModelOptions suitedToFinds(const Survey &survey, ModelOptions options, const Progress &progress)
{
    ModelOptions other = options;
    other.predictor = PredictorKind::LogGaussian;
    if (survey.countToFit() >= fewestPointsToFit || other.possiblePredictor() == options.possiblePredictor() ||
        options.model)
        return options;
    progress.inform(text("The finds are too few for the linear predictor, so the log-Gaussian one is used."));
    return other;
}

std::vector<ZoneTotal> totalsOfNothing(const Survey &survey, const std::vector<Zone> &zones, double confidence,
                                       const Progress &progress)
{
    const Grid grid = gridOfAbout(square(500), survey.window.bounds());
    const double exposure =
        bin(survey, grid, survey.effort ? survey.effort->sample(grid, progress.silent()) : Raster(), progress)
            .exposure.cells.sum();
    if (!(exposure > 0))
        throw InputError(text(
            "No ground was searched, so nothing can be said of any total. Check the surveyed area and its effort."));
    progress.warn(
        text("Nothing was found, so each total is zero. Its upper limit is for individuals that lie at random: "
             "as many groups or colonies could have been missed. If there should be finds, check the layer's filter "
             "and counts."));
    std::vector<ZoneTotal> totals = countsInZones(survey, zones, progress);
    for (std::size_t k = 0; k < zones.size(); ++k) {
        // The number to expect on the searched ground is exponential with a mean of one, so that on the rest is
        // geometric.
        const double unseen = zones[k].whole.area() * (survey.hasEffort() ? 1 : 1 - totals[k].surveyed) / exposure;
        totals[k].forecast = {unseen, unseen * (1 + unseen)};
        totals[k].standardError = std::sqrt(totals[k].forecast.variance);
        totals[k].interval.upper = countInterval(totals[k].forecast, confidence).upper;
    }
    return totals;
}

} // namespace ppkrige
