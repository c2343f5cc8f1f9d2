#pragma once

#include "../loggaussian/posterior.h"
#include "footprints.h"

#include <optional>

namespace ppkrige {

/// A bump exp(-r² / scale²) in the logarithm of the ratio.
struct LoneCluster {
    Point centre;
    double scale;

    /// As high as the standard deviation of its prior.
    Raster on(const Grid &grid) const;
};

/// The bump that best explains what the ratio so far leaves of the tallies, if chance cannot have made it. One small
/// cluster adds next to nothing to the variance of a field, which would smooth it away.
std::optional<LoneCluster> findLoneCluster(const Posterior &ratio, const Footprints &footprints, double finestScale,
                                           double widestScale, const Progress &progress);

} // namespace ppkrige
