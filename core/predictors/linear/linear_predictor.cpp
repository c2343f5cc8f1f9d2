#include "linear_predictor.h"

#include "../../kriging/uncertainty.h"
#include "../../support/text.h"
#include "../../trend/trend_error.h"
#include "workspace.h"

#include <cmath>
#include <utility>

namespace ppkrige {
namespace {

void addTrendError(const Workspace &workspace, const Trend &trend, Raster &squaredError, const Progress &progress)
{
    std::vector<Raster> unabsorbed;
    for (Surface &surface : workspace.unabsorbedColumns(trend, progress))
        unabsorbed.push_back(std::exchange(surface.departure, {}).part(workspace.wanted()));
    addTrendVariance(trend, unabsorbed, square(workspace.kriging().prior().intensity), squaredError, progress);
}

/// Over the square of the mean: the most variance that the intensity has over discs of any one size, times the share
/// of it that stands out from the Poisson noise of those.
double varianceThatShows(const SurveyModel &fitted)
{
    constexpr int steps = 200;
    const double widest = fitted.model->range();
    const double ratio = std::pow(100 * widest / std::min(widest, fitted.model->detail()), 1.0 / steps);
    double most = 0;
    double integral = 0;
    for (int step = steps; step > 0; --step) {
        const double inner = widest / std::pow(ratio, step);
        const double disc = pi * square(ratio * inner);
        integral += (disc - pi * square(inner)) * fitted.model->excess(std::sqrt(ratio) * inner);
        const double companions = std::max(0.0, fitted.prior().groupIntensity() * integral);
        most = std::max(most, integral / disc * companions / (1 + companions));
    }
    return most;
}

} // namespace

void LinearPredictor::logLimits(const Progress &progress) const
{
    // The density then has a deviation of over half its mean. `tools/experiments real` shows which patterns pass it.
    constexpr double strong = 0.3;
    if (!fitted().latent && !fitted().model->flat() && varianceThatShows(fitted()) > strong)
        progress.inform(text(
            "The points cluster strongly, so the linear predictor's errors and intervals are too narrow in "
            "hotspots and too wide on empty ground. Those of the log-Gaussian predictor ({PredictorKind::LogGaussian}) "
            "follow what was found."));
}

Prediction LinearPredictor::predict(const Grid &grid, const MapOptions &options, const Progress &progress) const
{
    logLimits(progress);
    const bool uncertain = options.needsErrors() || options.wantVariance;
    const double extraBytes = uncertain ? 90 + 8 * static_cast<double>(fitted().trend.effectCount()) : 0;
    const Workspace workspace(observed().survey(), fitted(), grid, {extraBytes, options.memory, options.finestScale},
                              progress.part(0, uncertain ? 0.25 : 1));
    const Kriging &kriging = workspace.kriging();
    Prediction prediction{{kriging.intensity(), {}, {}, {}, kriging.mean()}, {}, {}};
    IntensityMap &map = prediction.map;
    if (workspace.grid().size() != grid.size())
        map.intensity = map.intensity.part(workspace.wanted());
    prediction.setTerrain(workspace.ground(), workspace.wanted());
    if (!uncertain)
        return prediction;
    progress.begin(text("Working out the errors"));
    const double share = fitted().trend.empty() ? 1 : 0.7;
    Uncertainty uncertainty = uncertaintyOf(kriging, workspace.wanted(), progress.part(0.25, share));
    if (options.needsErrors())
        addTrendError(workspace, fitted().trend, uncertainty.squaredError, progress.part(share, 1));
    if (options.needsLaws()) {
        CellDistributions &distributions =
            prediction.distributions = {CellDistributions::Shape::Normal, map.intensity, Raster(map.intensity.grid())};
        distributions.centre.assign([&](Index cell) {
            return options.clamp ? std::max(0.0, distributions.centre[cell]) : distributions.centre[cell];
        });
        distributions.spread.assign([&](Index cell) { return std::sqrt(uncertainty.squaredError[cell]); });
    }
    if (options.wantError)
        map.error = std::move(uncertainty.squaredError);
    if (options.wantVariance)
        map.variance = std::move(uncertainty.variance);
    return prediction;
}

} // namespace ppkrige
