#include "log_forecaster.h"

#include "../../correlation/families.h"
#include "../far_ground.h"

#include <cmath>

namespace ppkrige {

LogForecaster::LogForecaster(std::unique_ptr<const LogSolution> solution, const Progress &progress)
    : m_solution(std::move(solution)), m_errors(*m_solution, progress)
{
    const double cell = m_solution->area().grid.cell;
    for (std::size_t k = 0; k < m_solution->layers().size(); ++k) {
        const auto &layer = m_solution->layers()[k];
        const Prior prior{std::make_shared<MixtureModel>(layer.field->gaussiansOn(cell)), Covariance::CellAverage, 1};
        m_localErrors.emplace_back(m_errors.information(k), prior, progress.silent());
        m_spreads.emplace_back(
            *layer.field, cell,
            SpectralApproximation(*layer.field, cell, m_solution->phase()).information(m_errors.information(k).cells),
            m_solution->fitted().model);
    }
}

double LogForecaster::intensityAt(Index cell) const
{
    const double least = leastShareOfMean * m_solution->fitted().intensity;
    return ground().trendOrMeanAt(cell) * std::max(m_solution->intensity()[cell], least);
}

double LogForecaster::varianceFromFields(const Raster &counts, const Progress &progress) const
{
    if (counts.empty() || counts.sum() <= 0)
        return 0;
    double variance = 0;
    for (std::size_t k = 0; k < m_localErrors.size(); ++k) {
        Raster weights = counts;
        if (const Raster &all = m_solution->layers()[k].sensitivity; !all.empty()) {
            const Raster sensitivity = all.part(grid().blockOf(counts.grid()));
            weights.assign([&](Index cell) { return weights[cell] * sensitivity[cell]; });
        }
        variance += m_spreads[k].varianceOf(weights, m_localErrors[k].of(weights, progress));
    }
    return variance;
}

CountForecast LogForecaster::forecast(const Raster &area, const Window &beyond, const Progress &progress) const
{
    const SurveyModel &fitted = m_solution->fitted();
    const Block block = area.empty() ? Block() : grid().blockOf(area.grid());
    LogErrors::Dependence sum = m_errors.none();
    double noise = 0;
    Raster counts = area;
    for (Index row = 0; row < block.rows; ++row)
        for (Index col = 0; col < block.cols; ++col) {
            const Index cell = (block.row + row) * grid().cols + block.col + col;
            const double count = counts(row, col) *= ground().trendOrMeanAt(cell) * m_solution->intensity()[cell];
            m_errors.add(cell, count, sum);
            noise += count * m_solution->dispersionAt(cell);
        }
    double variance = varianceFromFields(counts, progress);
    if (!beyond.empty()) {
        const double level = m_solution->level();
        counts.assign([&](Index cell) { return counts[cell] / level; });
        FarGround distant(m_solution->survey(), fitted.trend, beyond, counts, fitted.model, grid().cell, progress);
        // As on the grid, the pair correlation may raise the field's own variance, and not lower it.
        const FarGround ofField(m_solution->survey(), fitted.trend, beyond, counts, fitted.outline(), grid().cell,
                                progress);
        for (double &column : distant.onEffects)
            column *= level;
        m_errors.addUnseen(level * distant.weight, distant.onEffects, sum);
        noise += m_solution->dispersion() * level * distant.weight;
        variance += square(level) * std::max(distant.variance, ofField.variance);
    }
    if (sum.weight <= 0)
        return {};
    variance += m_errors.sharedVariance(sum);
    return {sum.weight, noise + variance, std::min(1.0, noise / sum.weight), std::log1p(variance / square(sum.weight))};
}

} // namespace ppkrige
