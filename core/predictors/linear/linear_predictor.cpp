#include "linear_predictor.h"

#include "../../fitting/model_log.h"
#include "../../support/text.h"
#include "../../trend/trend_error.h"
#include "linear_forecaster.h"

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

} // namespace

Prediction LinearPredictor::predict(const Grid &grid, const MapOptions &options, const Progress &progress) const
{
    logLimitsOfLinear(m_fitted, progress);
    const bool uncertain = options.needsErrors() || options.wantVariance;
    const double extraBytes = uncertain ? 90 + 8 * static_cast<double>(m_fitted.trend.effectCount()) : 0;
    const Workspace workspace(m_survey, m_fitted, grid, {extraBytes, options.memory, options.finestScale},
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
    const double share = m_fitted.trend.empty() ? 1 : 0.7;
    Uncertainty uncertainty = uncertaintyOf(kriging, workspace.wanted(), progress.part(0.25, share));
    if (options.needsErrors())
        addTrendError(workspace, m_fitted.trend, uncertainty.squaredError, progress.part(share, 1));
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

std::unique_ptr<Forecaster> LinearPredictor::forecaster(const Grid &grid, double memory, const Progress &progress) const
{
    logLimitsOfLinear(m_fitted, progress);
    return std::make_unique<LinearForecaster>(m_survey, m_fitted, grid, memory, progress);
}

} // namespace ppkrige
