#include "linear_forecaster.h"

#include "../correlation/families.h"
#include "../kriging/convolution.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Where a covariate is unknown, the survey's average stands in: a trend of one, a column of zero.
double known(double value, double otherwise) { return std::isnan(value) ? otherwise : value; }

Prior cautious(Prior prior, const SurveyModel &fitted)
{
    if (fitted.unproven.weight > 0)
        prior.model = std::make_shared<MixtureModel>(std::vector<Gaussian>{fitted.unproven});
    return prior;
}

} // namespace

LinearForecaster::LinearForecaster(const Survey &survey, const SurveyModel &fitted, const Grid &grid, double memory,
                                   const Progress &progress)
    : m_survey(survey), m_fitted(fitted),
      m_workspace(survey, fitted, grid, {80 + 8 * static_cast<double>(fitted.trend.effectCount()), memory, 0},
                  progress.part(0, 0.4)),
      m_influence(m_workspace.kriging(), progress.part(0.4, 0.7)),
      m_cautious(cautious(m_workspace.kriging().prior(), fitted)),
      m_localError(m_workspace.kriging().observations().exposure, m_cautious, progress),
      m_unabsorbed(m_workspace.unabsorbedColumns(fitted.trend, progress.part(0.7, 1)))
{
}

double LinearForecaster::krigedAt(Index cell) const
{
    return m_workspace.kriging().mean() + m_workspace.kriging().prediction().departure[cell];
}

double LinearForecaster::leastIntensity() const { return leastShareOfMean * m_workspace.kriging().prior().intensity; }

double LinearForecaster::intensityAt(Index cell) const
{
    return known(m_workspace.ground().trendAt(cell), 1) * std::max(krigedAt(cell), leastIntensity());
}

void LinearForecaster::addBeyond(const Raster &weights, const Window &beyond, Sums &sums,
                                 const Progress &progress) const
{
    const Kriging &kriging = m_workspace.kriging();
    const Box near = weights.empty() ? Box() : weights.grid().bounds();
    const Grid grid = gridOfAbout(2e4, beyond.bounds().joined(near), m_workspace.grid().cell);
    const Ground ground(m_survey, m_fitted.trend, grid, progress);
    Raster far = coverage(beyond, grid, progress);
    far.assign([&](Index cell) { return far[cell] * known(ground.trendAt(cell), 1); });
    sums.count += far.sum() * kriging.mean();
    sums.onMean += far.sum();
    for (Index effect = 0; effect < length(m_unabsorbed); ++effect) {
        const Raster column = m_fitted.trend.column(effect, ground.covariates);
        for (Index cell = 0; cell < far.size(); ++cell)
            sums.onEffects[effect] += far[cell] * (known(column[cell], 0) - m_unabsorbed[effect].mean);
    }

    // The far ground adds its own variance, and twice its covariance with the near ground.
    Raster both = far;
    for (Index row = 0; row < weights.rows(); ++row)
        for (Index col = 0; col < weights.cols(); ++col) {
            const Point centre = weights.grid().centre(row, col);
            both(grid.rowOf(centre.y), grid.colOf(centre.x)) += 2 * weights(row, col);
        }
    const Prior prior{m_cautious.model, Covariance::CellAverage, kriging.prior().intensity};
    sums.fieldError +=
        square(prior.intensity) * dot(both, convolve(prior.signalKernelFor(grid, progress), far, progress));
}

CountForecast LinearForecaster::forecast(const Raster &area, const Window &beyond, const Progress &progress) const
{
    return sum(area, beyond, leastIntensity(), progress);
}

CountForecast LinearForecaster::forecastVisit(const Raster &area, const Window &beyond, const Progress &progress) const
{
    return sum(area, beyond, -infinity, progress);
}

CountForecast LinearForecaster::sum(const Raster &area, const Window &beyond, double floorOfCells,
                                    const Progress &progress) const
{
    const Grid &grid = m_workspace.grid();
    const Block block = area.empty() ? Block() : grid.blockOf(area.grid());
    Sums sums;
    sums.onEffects.resize(m_unabsorbed.size());
    Raster weights = area;
    for (Index row = 0; row < block.rows; ++row)
        for (Index col = 0; col < block.cols; ++col) {
            const Index cell = (block.row + row) * grid.cols + block.col + col;
            const double weight = weights(row, col) *= known(m_workspace.ground().trendAt(cell), 1);
            sums.count += weight * std::max(krigedAt(cell), floorOfCells);
            sums.raised += weight * std::max(0.0, floorOfCells - krigedAt(cell));
            sums.weight += weight;
            sums.onMean += weight * (1 - m_influence.ofSignal()[cell]);
            for (std::size_t effect = 0; effect < m_unabsorbed.size(); ++effect)
                sums.onEffects[effect] += weight * m_unabsorbed[effect].departure[cell];
        }
    sums.fieldError = m_localError.of(weights, progress);
    if (!beyond.empty())
        addBeyond(weights, beyond, sums, progress);
    const double trendError =
        square(m_workspace.kriging().prior().intensity) * m_fitted.trend.varianceOf(sums.onEffects);
    const double count = std::max(sums.count, sums.weight * leastIntensity());
    // The floor is a bias, which in all but empty zones can be larger than the error of the kriging.
    const double floorError = square(sums.raised);
    const double meanError = square(sums.onMean) * m_influence.variance;
    return {count, m_fitted.dispersion * count + sums.fieldError + floorError + meanError + trendError,
            std::min(1.0, m_fitted.dispersion)};
}

} // namespace ppkrige
