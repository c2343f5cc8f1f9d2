#pragma once

#include "model.h"
#include "pair_correlation.h"

namespace ppkrige {

/// The estimate itself, tapered to one beyond `clusterRange` and changed no more than it takes to be a valid
/// covariance at `peakIntensity`.
ModelPtr fitEmpirical(const PairCorrelation &estimate, double clusterRange, double peakIntensity,
                      const Progress &progress);

} // namespace ppkrige
