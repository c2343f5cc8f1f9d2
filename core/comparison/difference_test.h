#pragma once

#include "footprints.h"

namespace ppkrige {

/// The chance that a ratio which is the same everywhere would look as uneven, at any scale. It comes from 199 seeded
/// replicates, so it is 0.005 at least. `noise` has a factor on each tally's variance.
double chanceOfEvenRatio(const Pairing &pairing, const Raster &noise, const Footprints &footprints,
                         const Progress &progress);

} // namespace ppkrige
