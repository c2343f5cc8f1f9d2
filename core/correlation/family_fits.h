#pragma once

#include "contrast.h"
#include "model.h"
#include "pair_correlation.h"

namespace ppkrige {

/// Whether the first term has to show that there is any clustering at all.
enum class Proof { Needed, Seen };

struct MixtureFit {
    std::vector<Gaussian> terms;
    double dispersion = 1;
    /// If there are no terms, the best that was turned down.
    Gaussian unproven = {0, 1};
};

/// Grows a Gaussian mixture term by term, while the data support another. Leaves the contrast with its noise.
MixtureFit fitMixture(Contrast &contrast, Proof proof, const Progress &progress);

/// The estimate itself, tapered to one beyond `clusterRange` and changed no more than it takes to be a valid
/// covariance at `peakIntensity`.
ModelPtr fitEmpirical(const PairCorrelation &estimate, double clusterRange, double peakIntensity,
                      const Progress &progress);

} // namespace ppkrige
