#pragma once

#include "footprints.h"

namespace ppkrige {

/// The chance that a ratio which is the same everywhere would look as uneven, at any scale. It comes from 199 seeded
/// replicates, so it is 0.005 at least. The tallies must vary as single points would.
double pValueOfEvenRatio(const Pairing &pairing, const Footprints &footprints, const Progress &progress);

} // namespace ppkrige
