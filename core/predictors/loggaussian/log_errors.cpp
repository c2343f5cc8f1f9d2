#include "log_errors.h"

#include "../../correlation/families.h"
#include "../../kriging/convolution.h"
#include "../../loggaussian/districts.h"
#include "../../loggaussian/pycnophylactic.h"
#include "../../support/ranges.h"
#include "../../survey/coverage.h"
#include "../../survey/grid_size.h"
#include "../../trend/trend_error.h"

namespace ppkrige {
namespace {

/// The map takes no plot to be noisier than the survey's dispersion, but its errors must.
Exposure discountNoisyPlots(Exposure expected, const LogSolution &solution)
{
    const auto share = [&](Index cell) { return std::min(1.0, solution.dispersion() / solution.dispersionAt(cell)); };
    expected.cells.assign([&](Index cell) { return expected.cells[cell] * share(cell); });
    for (BinnedPlot &plot : expected.plots)
        for (auto &[row, col, part] : plot.parts)
            part *= share(row * expected.cells.cols() + col);
    return expected;
}

Exposure informationOf(const LogSolution::Layer &layer, const LogSolution &solution)
{
    const LatentModel &latent = *solution.fitted().varyingField();
    if (!solution.districts().plots.empty())
        return informationOfDistricts(latent, solution.districts(), solution.intensity());
    const Exposure &plain = layer.posterior->information();
    return latent.plotNoise ? discountNoisyPlots(plain, solution) : plain;
}

/// The variance of the field's mean over the surveyed ground.
double varianceOverWindow(const LatentField &field, const Window &window, const Progress &progress)
{
    const Grid grid = gridOfAbout(square(64), window.bounds());
    const Raster area = coverage(window, grid, progress);
    const Kernel kernel(MixtureModel(field.gaussians()), Covariance::CellAverage, grid.cell, grid.rows, grid.cols);
    return dot(area, convolve(kernel, area, progress)) / square(area.sum());
}

/// What terms finer than the finest scale absorb is not in the map, and so is still an error of it.
Raster unabsorbed(Raster column, const NewtonStep &absorbed, const LogSolution &solution, const Progress &progress)
{
    const CovarianceOperator &covariance = solution.layers().front().posterior->covariance();
    const Raster shown = covariance.surfaceOf(absorbed.weights, solution.finestScale(), progress);
    column.assign([&](Index cell) { return column[cell] - shown[cell]; });
    return column;
}

/// The sum of the samples, which the map is scaled to hold. Variances are over its square.
struct SumOfSamples {
    SumOfSamples(const LogSolution &solution, double ofLevel, const Progress &progress)
    {
        Posterior &posterior = *solution.layers().front().posterior;
        const Exposure &exposure = posterior.observations().exposure;
        const SampleNoise noise = solution.counts().samples();
        const double perExposure = noise.unit / solution.fitted().intensity;
        const double total = perExposure * dot(exposure.cells, solution.intensity());
        double squares = 0;
        for (const BinnedPlot &plot : exposure.plots) {
            const double mean = perExposure * sumOver(plot, solution.intensity());
            const double own = mean * noise.varianceOverMean(mean) / square(total);
            variance += own;
            squares += square(own);
        }
        const Raster shares = Raster::of(posterior.grid(), [&](Index cell) {
            return perExposure * exposure.cells[cell] * solution.intensity()[cell] / total;
        });
        const NewtonStep response = posterior.respond(shares, progress);
        const double ofPosterior = dot(shares, response.field) + ofLevel * square(response.weights.sum());
        // Where a few rich plots make up the variance, it is itself unsure (Satterthwaite, 1946). That counts twice, as
        // in SumSpread.
        beyondPosterior =
            std::max(0.0, variance - ofPosterior) + 2 * variance * std::min(0.5, 2 * squares / square(variance));
    }

    double variance = 0;
    /// Unless they are Poisson counts, the sum is noisier than the posterior's estimate of it. That is an error of
    /// every cell.
    double beyondPosterior = 0;
};

} // namespace

LogErrors::LogErrors(const LogSolution &solution, const Progress &progress) : m_trend(solution.fitted().trend)
{
    const SurveyModel &fitted = solution.fitted();
    for (const LogSolution::Layer &layer : solution.layers())
        m_information.push_back(informationOf(layer, solution));
    Posterior &posterior = *solution.layers().front().posterior;
    if (!fitted.intensityKnown)
        estimateLevel(solution, progress);
    const Raster &exposure = posterior.observations().exposure.cells;
    for (Index effect = 0; effect < m_trend.effectCount(); ++effect) {
        progress.report(static_cast<double>(effect + 1) / static_cast<double>(m_trend.effectCount() + 1));
        Raster column = knownColumn(m_trend, effect, solution.ground().covariates);
        const double mean = solution.area().complete ? dot(column, exposure) / exposure.sum() : 0;
        column.assign([&](Index cell) { return column[cell] - mean; });
        m_columnMeans.push_back(mean);
        const NewtonStep absorbed = posterior.absorb(column, progress);
        m_unabsorbed.push_back(unabsorbed(std::move(column), absorbed, solution, progress));
    }
}

void LogErrors::estimateLevel(const LogSolution &solution, const Progress &progress)
{
    const LatentModel &latent = *solution.fitted().varyingField();
    Posterior &posterior = *solution.layers().front().posterior;
    Raster constant(posterior.grid(), 1);
    const NewtonStep absorbed = posterior.absorb(constant, progress);
    m_onLevel = unabsorbed(std::move(constant), absorbed, solution, progress);
    if (solution.counts().areSamples()) {
        // The information on the level is what the field leaves of a constant.
        m_levelVariance = 1 / std::max(absorbed.weights.sum(), 1e-9 * posterior.information().cells.sum());
        const SumOfSamples sum(solution, m_levelVariance, progress);
        m_varianceOfCount = sum.variance;
        m_scaleVariance = (1 - latent.districts.ofEffects) * sum.beyondPosterior;
        return;
    }
    const double count = solution.survey().count();
    const double perPlace =
        latent.groups ? std::min(latent.groups->mean, solution.dispersion()) : solution.dispersion();
    m_varianceOfCount = perPlace / count;
    m_levelVariance = m_varianceOfCount + varianceOverWindow(latent.field, solution.survey().window, progress);
    // Sizes that vary have a field of their own, whose variance holds this.
    m_scaleVariance = solution.layers().size() == 1 ? (solution.dispersion() - perPlace) / count : 0;
}

void LogErrors::add(Index cell, double weight, Dependence &sum) const
{
    sum.weight += weight;
    sum.onLevel += m_onLevel.empty() ? 0 : weight * m_onLevel[cell];
    for (std::size_t effect = 0; effect < m_unabsorbed.size(); ++effect)
        sum.onEffects[effect] += weight * m_unabsorbed[effect][cell];
}

void LogErrors::addUnseen(double weight, const std::vector<double> &columns, Dependence &sum) const
{
    sum.weight += weight;
    sum.onLevel += weight;
    for (std::size_t effect = 0; effect < m_unabsorbed.size(); ++effect)
        sum.onEffects[effect] += columns[effect] - weight * m_columnMeans[effect];
}

double LogErrors::sharedVariance(const Dependence &sum) const
{
    return square(sum.onLevel) * m_levelVariance + square(sum.weight) * m_scaleVariance +
           m_trend.varianceOf(sum.onEffects);
}

Raster LogErrors::sharedVariance(const Block &block, const Progress &progress) const
{
    Raster variance =
        m_onLevel.empty() ? Raster(m_information.front().cells.grid().part(block)) : m_onLevel.part(block);
    variance.assign([&](Index cell) { return square(variance[cell]) * m_levelVariance + m_scaleVariance; });
    const std::vector<Raster> unabsorbed = mapped(m_unabsorbed, [&](const Raster &left) { return left.part(block); });
    addTrendVariance(m_trend, unabsorbed, 1, variance, progress);
    return variance;
}

} // namespace ppkrige
