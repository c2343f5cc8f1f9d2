#include "log_predictor.h"

#include "../../correlation/families.h"
#include "../../kriging/local_error.h"
#include "../../loggaussian/graph_error.h"
#include "../../loggaussian/sum_spread.h"
#include "../../survey/coverage.h"
#include "../../tuning.h"
#include "../far_ground.h"
#include "../linear/linear_predictor.h"
#include "log_errors.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Of a weighted sum of a field, as LocalError::of() gives it.
using KrigingError = std::function<double(const Raster &, const Progress &)>;

KrigingError krigingErrorOf(const LatentField &field, const Exposure &information,
                            const std::shared_ptr<const Routes> &routes, const Progress &progress)
{
    if (routes)
        return [error = std::make_shared<GraphError>(routes, field, information, progress)](
                   const Raster &weights, const Progress &) { return error->of(weights); };
    const Prior prior{std::make_shared<MixtureModel>(field.gaussiansOn(information.cells.grid().cell)),
                      Covariance::CellAverage, 1};
    return [error = std::make_shared<LocalError>(information, prior, progress)](
               const Raster &weights, const Progress &part) { return error->of(weights, part); };
}

/// A count about the sum of the log-Gaussian map, whose error is taken as log-normal.
class LogForecaster : public Forecaster {
public:
    LogForecaster(std::unique_ptr<const LogSolution> solution, const Progress &progress);

    PredictorKind madeBy() const override { return PredictorKind::LogGaussian; }
    const Grid &grid() const override { return m_solution->area().grid; }
    const Block &wanted() const override { return m_solution->area().wanted; }
    const Ground &ground() const override { return m_solution->ground(); }
    double intensityAt(Index cell) const override;
    CountForecast forecast(const Raster &area, const Window &beyond, const Progress &progress) const override;
    std::optional<CountForecast> shareOut(const std::vector<PlotPart> &parts, const Progress &progress) const override;

private:
    const LatentModel &latent() const { return *m_solution->fitted().varyingField(); }
    /// The variance over the mean, less what is mapped as the districts' effects.
    double noiseAt(Index cell) const;
    /// What one search of some ground would find in each cell of a block.
    Raster foundOn(const Window &shape, const Block &block) const;
    /// What the fields add to the variance of the sum of these counts.
    double varianceFromFields(const Raster &counts, const Progress &progress) const;
    /// Samples cannot tell whether what they vary by beyond chance ends at their edge, or reaches nearly to the next
    /// one. This takes it to reach halfway.
    double varianceFromPatchiness(const Raster &counts) const;

    std::unique_ptr<const LogSolution> m_solution;
    LogErrors m_errors;
    /// One of each for each layer.
    std::vector<KrigingError> m_krigingErrors;
    std::vector<SumSpread> m_spreads;
};

LogForecaster::LogForecaster(std::unique_ptr<const LogSolution> solution, const Progress &progress)
    : m_solution(std::move(solution)), m_errors(*m_solution, progress)
{
    const double cell = m_solution->area().grid.cell;
    for (std::size_t k = 0; k < m_solution->layers().size(); ++k) {
        LatentField field = m_solution->layers()[k].field;
        if (const Gaussian &detail = latent().unresolved; latent().districts.ofEffects > 0 && detail.weight > 0)
            field.terms.insert(field.terms.begin(), {detail.weight, detail.scale, 0});
        m_krigingErrors.push_back(
            krigingErrorOf(field, m_errors.information(k), m_solution->routes(), progress.silent()));
        m_spreads.emplace_back(
            field, cell,
            SpectralApproximation(field, cell, m_solution->phase()).information(m_errors.information(k).cells),
            m_solution->fitted().correlation());
    }
}

double LogForecaster::intensityAt(Index cell) const
{
    const double least = tuning::leastShareOfMean * m_solution->fitted().intensity;
    return ground().trendOrMeanAt(cell) * std::max(m_solution->intensity()[cell], least);
}

double LogForecaster::noiseAt(Index cell) const
{
    const double dispersion = m_solution->dispersionAt(cell);
    return dispersion - latent().districts.ofEffects * (dispersion - m_solution->counts().grain(dispersion));
}

double LogForecaster::varianceFromFields(const Raster &counts, const Progress &progress) const
{
    if (counts.empty() || counts.sum() <= 0)
        return 0;
    double variance = 0;
    for (std::size_t k = 0; k < m_krigingErrors.size(); ++k) {
        Raster weights = counts;
        if (const Raster &all = m_solution->layers()[k].sensitivity; !all.empty()) {
            const Raster sensitivity = all.part(grid().blockOf(counts.grid()));
            weights.assign([&](Index cell) { return weights[cell] * sensitivity[cell]; });
        }
        variance += m_spreads[k].varianceOf(weights, m_krigingErrors[k](weights, progress));
    }
    return variance;
}

double LogForecaster::varianceFromPatchiness(const Raster &counts) const
{
    const double total = counts.sum();
    if (!m_solution->counts().areSamples() || total <= 0)
        return 0;
    const Block block = grid().blockOf(counts.grid());
    double squares = 0;
    for (Index inBlock = 0; inBlock < counts.size(); ++inBlock)
        if (const Index cell = grid().cellOf(block, inBlock); counts[inBlock] > 0)
            squares += square(counts[inBlock]) *
                       m_solution->counts().patchinessAt(m_solution->intensity()[cell] * ground().trendOrMeanAt(cell));
    const double patch = pi * square(tuning::patchinessScale * latent().field.terms.front().scale);
    return (1 - latent().districts.ofEffects) * squares /
           (grid().cellArea() / patch + dot(counts, counts) / square(total));
}

CountForecast LogForecaster::forecast(const Raster &area, const Window &beyond, const Progress &progress) const
{
    const SurveyModel &fitted = m_solution->fitted();
    const Block block = area.empty() ? Block() : grid().blockOf(area.grid());
    LogErrors::Dependence sum = m_errors.none();
    double noise = 0;
    Raster counts = area;
    for (Index inBlock = 0; inBlock < area.size(); ++inBlock) {
        const Index cell = grid().cellOf(block, inBlock);
        const double count = counts[inBlock] *= ground().trendOrMeanAt(cell) * m_solution->intensity()[cell];
        m_errors.add(cell, count, sum);
        // In full beside districts too: their effects may be groups, which tell nothing of the ground next to them.
        noise += count * m_solution->dispersionAt(cell);
    }
    double variance = varianceFromFields(counts, progress);
    variance += varianceFromPatchiness(counts);
    if (!beyond.empty()) {
        const double level = m_solution->level();
        counts.assign([&](Index cell) { return counts[cell] / level; });
        FarGround distant(m_solution->survey(), fitted.trend, beyond, counts, fitted.correlation(), grid().cell,
                          progress);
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
    return {sum.weight, noise + variance, m_solution->counts().grain(noise / sum.weight),
            std::log1p(variance / square(sum.weight)), m_errors.shortfall()};
}

/// Given its count, a plot's points fall in the part with the probability p of the map's share there. An error of the
/// field moves p only by how it differs between the part and the rest.
std::optional<CountForecast> LogForecaster::shareOut(const std::vector<PlotPart> &parts, const Progress &progress) const
{
    if (m_solution->districts().plots.empty() || parts.empty())
        return {};
    const std::vector<Plot> &plots = m_solution->survey().plots;
    Block block;
    for (const PlotPart &part : parts)
        block = block.joined(grid().covering(plots.at(part.plot).shape.bounds()).intersected(grid().whole()));
    Raster slopes(grid().part(block));
    LogErrors::Dependence contrast = m_errors.none();
    CountForecast share;
    double binomial = 0;
    double widestDeviation = 0;
    for (const auto &[number, inside] : parts) {
        const Plot &plot = plots[number];
        const Block own = grid().covering(plot.shape.bounds()).intersected(grid().whole());
        const Raster whole = foundOn(plot.shape, own);
        const Raster part = foundOn(inside, own);
        const double total = whole.sum();
        const double p = std::clamp(total > 0 ? part.sum() / total : inside.area() / plot.shape.area(), 0.0, 1.0);
        const double noise = noiseAt(grid().cellAt(inside.bounds().centre()));
        share.mean += plot.count * p;
        share.unit = m_solution->counts().grain(m_solution->dispersion());
        binomial += plot.count * p * (1 - p) * std::min(noise, plot.count);
        widestDeviation += plot.count * std::sqrt(p * (1 - p));
        const Block inSlopes = slopes.grid().blockOf(whole.grid());
        for (Index cell = 0; total > 0 && cell < whole.size(); ++cell) {
            const double slope = plot.count * (part[cell] - p * whole[cell]) / total;
            slopes[slopes.grid().cellOf(inSlopes, cell)] += slope;
            m_errors.add(grid().cellOf(own, cell), slope, contrast);
        }
    }
    const double linear = binomial + m_krigingErrors.front()(slopes, progress) + m_errors.sharedVariance(contrast);
    // A share levels off at none and at all.
    share.variance = linear > 0 ? binomial + (linear - binomial) * (square(widestDeviation) - binomial) /
                                                 (square(widestDeviation) + linear - binomial)
                                : 0;
    return share;
}

Raster LogForecaster::foundOn(const Window &shape, const Block &block) const
{
    Raster found = coverage(shape, grid().part(block));
    const Raster &effort = ground().effort;
    found.assign([&](Index inBlock) {
        const Index cell = grid().cellOf(block, inBlock);
        const double detection = effort.empty() ? 1 : effort[cell] > 0 ? effort[cell] : 0;
        return found[inBlock] * detection * ground().trendOrMeanAt(cell) * m_solution->intensity()[cell];
    });
    return found;
}

} // namespace

std::unique_ptr<Forecaster> LogPredictor::forecaster(const Grid &grid, double memory, const Progress &progress) const
{
    MapOptions options;
    options.memory = memory;
    options.wantError = true;
    auto solution = std::make_unique<LogSolution>(observed(), fitted(), grid, options, progress.part(0, 0.7));
    if (!solution->converged())
        return LinearPredictor(observed(), fitted()).forecaster(grid, memory, progress.silent());
    return std::make_unique<LogForecaster>(std::move(solution), progress.part(0.7, 1));
}

} // namespace ppkrige
