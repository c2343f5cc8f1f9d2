#include "linear_forecaster.h"

#include "../../correlation/families.h"
#include "../far_ground.h"

#include <cmath>

namespace ppkrige {
namespace {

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
    return m_workspace.ground().trendOrMeanAt(cell) * std::max(krigedAt(cell), leastIntensity());
}

void LinearForecaster::addBeyond(const Raster &weights, const Window &beyond, Sums &sums,
                                 const Progress &progress) const
{
    const Kriging &kriging = m_workspace.kriging();
    const FarGround distant(m_survey, m_fitted.trend, beyond, weights, m_cautious.model, m_workspace.grid().cell,
                            progress);
    sums.count += distant.weight * kriging.mean();
    sums.onMean += distant.weight;
    for (std::size_t effect = 0; effect < m_unabsorbed.size(); ++effect)
        sums.onEffects[effect] += distant.onEffects[effect] - distant.weight * m_unabsorbed[effect].mean;
    sums.fieldError += square(kriging.prior().intensity) * distant.variance;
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
            const double weight = weights(row, col) *= m_workspace.ground().trendOrMeanAt(cell);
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
