#pragma once

#include "../totals/count_interval.h"
#include "pairing.h"

namespace ppkrige {

/// How much the tallies vary. A flock, a household or a patch within a plot is all of one kind, and so tells no more
/// than one point does. What neighbouring tallies share is no noise, but is mapped.
struct TallyNoise {
    /// The tallies with each pattern counted in its dispersion around them, so that they vary as single points would.
    Pairing effective;
    /// Of the logarithm of the overall ratio, and how well that is known.
    double variance = 0;
    double degreesOfFreedom = infinity;
};

TallyNoise noiseOf(const Pairing &pairing, const Progress &progress);

/// Jeffreys's interval, for as many independent points as would give the noise's variance.
Interval overallInterval(double ratio, const TallyNoise &noise, double confidence);

} // namespace ppkrige
