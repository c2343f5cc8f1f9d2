#pragma once

#include "../totals/count_interval.h"
#include "pairing.h"

namespace ppkrige {

/// How much more the tallies vary than they would if each point were a case or a control by itself. A flock, a
/// household or a patch within a plot is all of one kind. What neighbouring tallies share is no noise, but is mapped.
struct TallyNoise {
    /// The factor on each tally's variance, from the sizes around it.
    Raster factors;
    /// Of the logarithm of the overall ratio, and how well that is known.
    double variance = 0;
    double degreesOfFreedom = infinity;
};

/// `level` is the logarithm of the overall ratio.
TallyNoise noiseOf(const Pairing &pairing, double level, const Progress &progress);

/// Jeffreys's interval, for as many independent points as would give the noise's variance.
Interval overallInterval(const Pairing &pairing, double ratio, const TallyNoise &noise, double confidence);

} // namespace ppkrige
