#pragma once

#include "kernel.h"

namespace ppkrige {

/// The covariance of the observations, short of their exposure.
struct Prior {
    ModelPtr model;
    Covariance covariance = Covariance::CellAverage;
    /// The λ and the φ in φλ diag(1/a) + λ²K.
    double intensity = 0;
    double dispersion = 1;
    /// Clustering finer than this is in the observations, but is no part of the intensity that is sought.
    double finestScale = 0;

    /// λ/φ. Single points at this intensity would get the same kriging weights.
    double groupIntensity() const { return intensity / dispersion; }

    /// For the lags that occur on the grid.
    Kernel kernelFor(const Grid &grid, const Progress &progress = {}) const;
    /// Spectra need the whole kernel, even where the grid is too small to use all of it.
    Kernel wholeKernelFor(const Grid &grid, const Progress &progress = {}) const;
    /// The part that is variation in intensity: all of it, unless the model repels or has such clustering.
    Kernel signalKernelFor(const Grid &grid, const Progress &progress = {}) const;
    bool hasFineNoise() const;
    /// A sum of Gaussians that does not repel, which the fast paths need.
    bool isSmoothMixture() const { return !model->gaussians().empty() && !model->repels(); }

    /// λ∫|g - 1| / φ: about how many other points, or groups, share a point's cluster.
    double clusterSize() const;
    /// How far away data can still move the map by 10⁻⁴ of its mean.
    double margin() const;
};

} // namespace ppkrige
