#pragma once

#include "kriging.h"

namespace ppkrige {

/// What estimating the mean adds to any prediction's error.
struct MeanInfluence {
    explicit MeanInfluence(const Kriging &kriging, const Progress &progress = {});

    /// 1'Σ⁻¹c for each cell: the share of its prediction that comes from data nearby, and not from the mean.
    Raster local;
    /// The same for the part of the covariance that is variation in intensity, if that is not all of it.
    Raster signalLocal;
    /// Of the mean's estimate: 1 / 1'Σ⁻¹1, or zero if the mean is known.
    double variance = 0;

    const Raster &ofSignal() const { return signalLocal.empty() ? local : signalLocal; }
};

/// Both take the model as known, and are in the square of the intensity's unit.
struct Uncertainty {
    /// The mean squared distance between the map and the true intensity.
    Raster squaredError;
    /// The variance of the map itself (Gabriel et al., Proposition 3.2).
    Raster variance;
};

Uncertainty uncertaintyOf(const Kriging &kriging, const Block &block, const Progress &progress = {});

} // namespace ppkrige
