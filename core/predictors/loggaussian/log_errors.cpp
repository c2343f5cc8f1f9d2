#include "log_errors.h"

#include "../../correlation/families.h"
#include "../../kriging/convolution.h"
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

/// The variance of the field's mean over the surveyed ground.
double varianceOverWindow(const LatentField &field, const Window &window, const Progress &progress)
{
    const Grid grid = gridOfAbout(square(64), window.bounds());
    const Raster area = coverage(window, grid, progress);
    const Kernel kernel(MixtureModel(field.gaussians()), Covariance::CellAverage, grid.cell, grid.rows, grid.cols);
    return dot(area, convolve(kernel, area, progress)) / square(area.sum());
}

/// What terms finer than the finest scale absorb is not in the map, and so is still an error of it.
Raster unabsorbed(Raster column, const LogSolution &solution, const Progress &progress)
{
    Posterior &posterior = *solution.layers().front().posterior;
    const Raster absorbed =
        posterior.covariance().surfaceOf(posterior.absorb(column, progress).weights, solution.finestScale(), progress);
    column.assign([&](Index cell) { return column[cell] - absorbed[cell]; });
    return column;
}

} // namespace

LogErrors::LogErrors(const LogSolution &solution, const Progress &progress) : m_trend(solution.fitted().trend)
{
    const SurveyModel &fitted = solution.fitted();
    const LatentModel &latent = *fitted.varyingField();
    for (const LogSolution::Layer &layer : solution.layers())
        m_information.push_back(latent.plotNoise ? discountNoisyPlots(layer.posterior->information(), solution)
                                                 : layer.posterior->information());
    const Posterior &posterior = *solution.layers().front().posterior;
    if (!fitted.intensityKnown) {
        const double count = solution.survey().count();
        const double perPlace =
            latent.groups ? std::min(latent.groups->mean, solution.dispersion()) : solution.dispersion();
        m_levelVariance = perPlace / count + varianceOverWindow(latent.field, solution.survey().window, progress);
        // Sizes that vary have a field of their own, whose variance holds this.
        m_sizeVariance = solution.layers().size() == 1 ? (solution.dispersion() - perPlace) / count : 0;
        m_onLevel = unabsorbed(Raster(posterior.grid(), 1), solution, progress);
    }
    const Raster &exposure = posterior.observations().exposure.cells;
    for (Index effect = 0; effect < m_trend.effectCount(); ++effect) {
        progress.report(static_cast<double>(effect + 1) / static_cast<double>(m_trend.effectCount() + 1));
        Raster column = knownColumn(m_trend, effect, solution.ground().covariates);
        const double mean = solution.area().complete ? dot(column, exposure) / exposure.sum() : 0;
        column.assign([&](Index cell) { return column[cell] - mean; });
        m_columnMeans.push_back(mean);
        m_unabsorbed.push_back(unabsorbed(std::move(column), solution, progress));
    }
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
    return square(sum.onLevel) * m_levelVariance + square(sum.weight) * m_sizeVariance +
           m_trend.varianceOf(sum.onEffects);
}

Raster LogErrors::sharedVariance(const Block &block, const Progress &progress) const
{
    Raster variance =
        m_onLevel.empty() ? Raster(m_information.front().cells.grid().part(block)) : m_onLevel.part(block);
    variance.assign([&](Index cell) { return square(variance[cell]) * m_levelVariance + m_sizeVariance; });
    const std::vector<Raster> unabsorbed = mapped(m_unabsorbed, [&](const Raster &left) { return left.part(block); });
    addTrendVariance(m_trend, unabsorbed, 1, variance, progress);
    return variance;
}

} // namespace ppkrige
