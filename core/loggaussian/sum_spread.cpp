#include "sum_spread.h"

#include "../correlation/families.h"
#include "../kriging/kernel.h"
#include "../support/matrices.h"
#include "../support/ranges.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The mean of exp(C) - 1 - C over the pairs of places in the patch, whose squared distances are exponential.
/// The series stops at the cube. Its later terms come from a tail that no survey shows, and would rule under large
/// variances.
double beyondFirstOrder(const std::vector<Gaussian> &terms, double area, const ModelPtr &bound)
{
    constexpr double step = 0.5;
    constexpr int steps = 50;
    double sum = 0;
    for (int node = 0; node < steps; ++node) {
        const double distance = 20 * std::exp(-node * step);
        const double covariance = sumOf(terms, [&](const Gaussian &term) {
            return term.weight * std::exp(-distance * area / (pi * square(term.scale)));
        });
        double excess = square(covariance) * (3 + covariance) / 6;
        if (bound)
            excess = std::clamp(bound->excess(std::sqrt(distance * area / pi)) - covariance, 0.0, excess);
        sum += step * distance * std::exp(-distance) * excess;
    }
    return sum;
}

} // namespace

double keptOver(double area, double scale) { return 1 / (1 + area / (pi * square(scale))); }

SumSpread::SumSpread(const LatentField &field, double cell, const SpectralApproximation::Information &information,
                     ModelPtr bound)
    : m_fitted(field.terms.size()), m_bound(std::move(bound))
{
    for (const Gaussian &term : field.gaussians()) {
        const double ofCell = varianceOfCell(MixtureModel({term}), cell);
        m_terms.push_back({ofCell, term.scale * std::sqrt(term.weight / ofCell)});
    }
    m_terms.push_back({field.nuggetAt(cell).variance, cell / std::sqrt(pi)});

    // Without data, a variance is taken to be known to a factor of e.
    const auto size = static_cast<Index>(m_fitted);
    const MatrixXd prior = MatrixXd::Identity(size, size);
    m_covariance.resize(m_fitted * m_fitted);
    MatrixXd::Map(m_covariance.data(), size, size) =
        inverseOf(MatrixXd::Map(information.products.data(), size, size) / 2 + prior);
}

std::vector<double> SumSpread::unknownVariances(double area, double error) const
{
    std::vector<double> unknown(m_terms.size());
    // By bisection on the logarithm of the points expected in the patch.
    double fewest = -40;
    double most = 40;
    while (most - fewest > 1e-3) {
        const double middle = (fewest + most) / 2;
        const double density = std::exp(middle) / area;
        double sum = 0;
        for (std::size_t k = 0; k < m_terms.size(); ++k) {
            unknown[k] = m_terms[k].weight / (1 + density * pi * square(m_terms[k].scale) * m_terms[k].weight);
            sum += unknown[k] * keptOver(area, m_terms[k].scale);
        }
        (sum > error ? fewest : most) = middle;
    }
    return unknown;
}

double SumSpread::relativeVarianceOfError(const std::vector<double> &unknown, double area) const
{
    // The error moves with a term's variance only as far as that term is unknown.
    std::vector<double> slopes(m_fitted);
    double error = 0;
    for (std::size_t k = 0; k < m_terms.size(); ++k) {
        const double own = unknown[k] * keptOver(area, m_terms[k].scale);
        error += own;
        if (k < m_fitted)
            slopes[k] = own * unknown[k] / m_terms[k].weight;
    }
    double variance = 0;
    for (std::size_t k = 0; k < m_covariance.size(); ++k)
        variance += slopes[k / m_fitted] * m_covariance[k] * slopes[k % m_fitted];
    return error > 0 ? variance / square(error) : 0;
}

double SumSpread::varianceOf(const Raster &weights, double krigingError) const
{
    const double squared = square(weights.sum());
    if (squared <= 0 || krigingError <= 0)
        return 0;
    const double area = weights.grid().cellArea() * squared / dot(weights, weights);
    const std::vector<double> unknown = unknownVariances(area, krigingError / squared);
    std::vector<Gaussian> left = m_terms;
    for (std::size_t k = 0; k < left.size(); ++k)
        left[k].weight = unknown[k];
    // Once for the heavier tails that an unsure variance gives, and once for kriging with the wrong weights
    // (Kackar and Harville, 1984).
    return (krigingError + squared * beyondFirstOrder(left, area, m_bound)) *
           (1 + 2 * relativeVarianceOfError(unknown, area));
}

} // namespace ppkrige
