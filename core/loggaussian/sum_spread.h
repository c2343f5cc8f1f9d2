#pragma once

#include "spectral_approximation.h"

namespace ppkrige {

/// What a mean over a round patch keeps of the variance of a Gaussian term of this scale.
double keptOver(double area, double scale);

/// From the error of kriging a weighted sum of a field, to that of the sum of its exponential.
///
/// Kriging gives the mean covariance between two places of the sum. The exponential needs more: how that divides among
/// the scales. So the sum is taken as one over a round patch of an evenly searched plane, with as much searching as
/// gives the same kriging error.
class SumSpread {
public:
    /// `information` is what the survey tells of the terms' variances. `bound`, unless null, is a pair correlation
    /// that the exponential may not raise the covariance beyond.
    SumSpread(const LatentField &field, double cell, const SpectralApproximation::Information &information,
              ModelPtr bound = {});

    /// Of Σ weight × exp(field) / E exp(field), given that of Σ weight × field.
    double varianceOf(const Raster &weights, double krigingError) const;

private:
    /// The variance of each term that stays unknown, if a mean over this area has that error.
    std::vector<double> unknownVariances(double area, double error) const;
    /// The relative variance that not knowing the terms' variances gives to that error.
    double relativeVarianceOfError(const std::vector<double> &unknown, double area) const;

    /// Of the cell means. A nugget comes last.
    std::vector<Gaussian> m_terms;
    /// Of the logarithms of the fitted variances, row by row.
    std::vector<double> m_covariance;
    std::size_t m_fitted;
    ModelPtr m_bound;
};

} // namespace ppkrige
