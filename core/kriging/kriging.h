#pragma once

#include "solver.h"

#include <optional>

namespace ppkrige {

/// A mean intensity that does not come from the observations at hand.
struct GivenMean {
    double value = 0;
    /// Zero if it is known; otherwise that of its estimate from a wider survey.
    double variance = 0;
    /// The λ of the covariance.
    double intensity = value;
};

struct KrigingOptions {
    Covariance covariance = Covariance::CellAverage;
    std::optional<GivenMean> mean;
    /// The variance of a count over its mean, if the intensity were even: above one where points come in groups.
    double dispersion = 1;
    /// As in Prior.
    double finestScale = 0;
};

/// Throws InputError unless there is a mean intensity to start from.
void requirePoints(double intensity);

/// A level and the departures from it, which are zero beyond the grid.
struct Surface {
    double mean = 0;
    Raster departure;
};

/// The best linear unbiased predictor of the intensity (Gabriel et al., Proposition 3.1), without the Poisson term
/// in the target's covariance. Intensities are per unit of exposure.
class Kriging {
public:
    Kriging(Observations observations, ModelPtr model, const KrigingOptions &options = {},
            const Progress &progress = {});
    Kriging(const Kriging &) = delete;
    Kriging &operator=(const Kriging &) = delete;

    const Observations &observations() const { return m_observations; }
    const Grid &grid() const { return m_observations.grid(); }
    const Prior &prior() const { return m_prior; }
    const std::optional<GivenMean> &givenMean() const { return m_givenMean; }
    double mean() const { return m_prediction.mean; }
    int iterations() const { return m_iterations; }

    /// The map. Under repulsion, seen ground differs from the prediction: there it is no variation in intensity.
    Raster intensity() const;
    /// What each cell would be predicted to hold if it had not been seen.
    const Surface &prediction() const { return m_prediction; }

    /// The same weights applied to any amounts per cell in place of the counts. `typical` is the size of
    /// amount / exposure, for the tolerance. A known mean counts as zero.
    Surface krige(const Raster &amounts, Mean mean, double typical, const Progress &progress = {}) const;
    /// Σ's diagonal times exposure / φλ, for Covariance::Diagonal.
    double diagonalInflation(Index cell) const;
    /// From a prediction made with all of the kernel to what the signal kernel alone gives with the same weights.
    Raster signalPart(const Raster &amounts, const Surface &surface, const Progress &progress = {}) const;
    /// The share of a cell whose map is the signal alone.
    double seenShare(Index cell) const;

private:
    void requireValid(const Progress &progress) const;
    Surface krigeAbout(const Raster &amounts, double level, Mean mean, double typical, const Progress &progress) const;
    Surface krigeDiagonal(const Raster &amounts, double level, Mean mean, const Progress &progress) const;

    Observations m_observations;
    Prior m_prior;
    std::optional<GivenMean> m_givenMean;
    double m_kernelAtZero = 0;
    mutable int m_iterations = 0;
    Surface m_prediction;
    Raster m_seenDeparture;
};

} // namespace ppkrige
