#include "kriging.h"

#include "../support/errors.h"
#include "../support/text.h"
#include "convolution.h"

#include <cmath>

namespace ppkrige {
namespace {

// As a share of the mean. Kriging weights can add up to a few in absolute value, and the map is to be good to 10⁻⁴.
constexpr double toleranceOfMap = 2e-5;

} // namespace

void requirePoints(double intensity)
{
    if (!(intensity > 0) || !std::isfinite(intensity))
        throw InputError(
            text("There are no points on the surveyed ground, so there is no mean intensity to start from. "
                 "Check the points and the surveyed area, or give the intensity."));
}

Kriging::Kriging(Observations observations, ModelPtr model, const KrigingOptions &options, const Progress &progress)
    : m_observations(std::move(observations)), m_prior{std::move(model), options.covariance, 0, options.dispersion,
                                                       options.finestScale},
      m_givenMean(options.mean)
{
    const Raster &counts = m_observations.counts;
    m_prior.intensity = m_givenMean ? m_givenMean->intensity : counts.sum() / m_observations.exposure.cells.sum();
    requirePoints(m_prior.intensity);
    requireValid(progress);
    m_kernelAtZero = Kernel(*m_prior.model, m_prior.covariance, grid().cell, 1, 1).atZero();
    m_prediction = krigeAbout(counts, m_givenMean ? m_givenMean->value : m_prior.intensity,
                              m_givenMean ? Mean::Known : Mean::Estimated, m_prior.intensity, progress);
    if (m_prior.model->repels() || m_prior.hasFineNoise())
        m_seenDeparture = signalPart(counts, m_prediction, progress);
}

void Kriging::requireValid(const Progress &progress) const
{
    const double peak = m_prior.groupIntensity() * m_observations.exposure.cells.largest();
    requireValidAt(*m_prior.model, peak / grid().cellArea());
    if (m_prior.covariance == Covariance::CellCentre && m_prior.model->repels() &&
        1 + peak * m_prior.wholeKernelFor(grid(), progress).lowestSpectrum() < 0.98 * spectrumFloor)
        throw InputError(
            text("Taking g at cell centres ({Covariance::CellCentre}) gives no valid covariance on cells of {} m, "
                 "which are too coarse for this model. Use the cell average, or smaller cells.",
                 grid().cell));
    if (m_prior.covariance != Covariance::Diagonal)
        return;
    if (!m_observations.exposure.plots.empty())
        throw InputError(
            text("The diagonal approximation ({Covariance::Diagonal}) needs plots that each lie within one cell. Use "
                 "the cell average."));
    const double dependence = peak * m_prior.wholeKernelFor(grid(), progress).absoluteSum();
    if (dependence >= 0.5)
        throw InputError(
            text("The diagonal approximation ({Covariance::Diagonal}) takes cells to be independent, which holds "
                 "only while λ∫|g − 1| is under 0.5. Here it is {}. Use the cell average.",
                 dependence));
}

Surface Kriging::krige(const Raster &amounts, Mean mean, double typical, const Progress &progress) const
{
    const double level = mean == Mean::Known ? 0 : amounts.sum() / m_observations.exposure.cells.sum();
    return krigeAbout(amounts, level, mean, typical, progress);
}

Surface Kriging::krigeAbout(const Raster &amounts, double level, Mean mean, double typical,
                            const Progress &progress) const
{
    const Raster &exposure = m_observations.exposure.cells;
    if (m_prior.model->flat() || exposure.largest() <= 0)
        return {level, Raster(grid())};
    if (m_prior.covariance == Covariance::Diagonal)
        return krigeDiagonal(amounts, level, mean, progress);
    Raster surplus = Raster::of(grid(), [&](Index cell) { return amounts[cell] - level * exposure[cell]; });
    Solver solver(m_observations.exposure, m_prior, progress);
    Surface surface{level, solver.solve(std::move(surplus), mean, toleranceOfMap * typical, progress)};
    m_iterations = solver.iterations();
    if (mean == Mean::Estimated)
        surface.mean -= dot(exposure, surface.departure) / exposure.sum();
    return surface;
}

double Kriging::diagonalInflation(Index cell) const
{
    return 1 + m_prior.groupIntensity() * m_observations.exposure.cells[cell] * m_kernelAtZero;
}

Surface Kriging::krigeDiagonal(const Raster &amounts, double level, Mean mean, const Progress &progress) const
{
    const Raster &exposure = m_observations.exposure.cells;
    Raster weights(grid());
    weights.assign([&](Index cell) { return 1 / diagonalInflation(cell); });
    if (mean == Mean::Estimated)
        level = dot(weights, amounts) / dot(weights, exposure);
    weights.assign([&](Index cell) {
        return m_prior.groupIntensity() * weights[cell] * (amounts[cell] - level * exposure[cell]);
    });
    return {level, convolve(m_prior.kernelFor(grid(), progress), std::move(weights), progress)};
}

Raster Kriging::signalPart(const Raster &amounts, const Surface &surface, const Progress &progress) const
{
    // λ times the amounts that the prediction leaves unexplained: the dual weights, λ²w.
    const Exposure &exposure = m_observations.exposure;
    Raster weights(grid());
    const bool diagonal = m_prior.covariance == Covariance::Diagonal;
    if (!diagonal)
        weigh(exposure, surface.departure, Mean::Known, weights);
    weights.assign([&](Index cell) {
        const double unexplained = amounts[cell] - surface.mean * exposure.cells[cell] - weights[cell];
        return m_prior.groupIntensity() * unexplained / (diagonal ? diagonalInflation(cell) : 1);
    });
    return convolve(m_prior.signalKernelFor(grid(), progress), std::move(weights), progress);
}

double Kriging::seenShare(Index cell) const
{
    return m_prior.hasFineNoise() ? 1 : std::min(1.0, m_observations.searchedArea(cell) / grid().cellArea());
}

Raster Kriging::intensity() const
{
    return Raster::of(grid(), [&](Index cell) {
        const double unseen = m_prediction.departure[cell];
        return mean() +
               (m_seenDeparture.empty() ? unseen : unseen + seenShare(cell) * (m_seenDeparture[cell] - unseen));
    });
}

} // namespace ppkrige
