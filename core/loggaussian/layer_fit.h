#pragma once

#include "covariances/layers.h"

#include <cstdint>
#include <memory>

namespace ppkrige {

/// The field of a stack, given a value at each of its nodes.
class LayerFit {
public:
    /// The values and what they would be at the mean are in the units of the noise. Its dispersion is fitted, and so
    /// are the variances of the terms, up to the first level. The layout must outlive it.
    LayerFit(const StackLayout &layout, std::vector<LayerTerm> terms, const Raster &values, const Raster &expected,
             const SampleNoise &noise, const Progress &progress);

    const LayeredCovariance &covariance() const { return *m_covariance; }
    const SampleNoise &noise() const { return m_noise; }
    const VectorXd &coefficients() const { return m_coefficients; }
    /// At each node: the mean of its value, and the weight α.
    const Raster &means() const { return m_means; }
    const Raster &weights() const { return m_weights; }

    /// A field from the prior is observed with the noise of the data, and estimated. The error of that is a draw from
    /// the posterior, about its mode.
    struct Replicate {
        VectorXd truth, estimate;
        double level;
        Raster weights;
    };
    /// Its solve leaves an error whose χ² is about `slack`. May be called on several threads.
    Replicate replicate(std::uint64_t seed, double slack, const Progress &progress) const;
    /// The expected information at each node. A weight over that is a value's residual, as a share of its mean.
    const Raster &information() const { return m_information; }

private:
    void improveVariances(const std::vector<Replicate> &replicates);
    void improveDispersion(const Raster &values, const std::vector<Replicate> &replicates);

    std::shared_ptr<LayeredCovariance> m_covariance;
    SampleNoise m_noise;
    VectorXd m_coefficients;
    Raster m_means, m_weights, m_information;
};

} // namespace ppkrige
