#pragma once

#include "pairing.h"

namespace ppkrige {

/// For each tally, Σ numerator / Σ denominator over the `count` nearest whose denominator is above zero. It may be one
/// of them itself.
Raster ratioAround(const Pairing &pairing, const Raster &numerators, const Raster &denominators, Index count,
                   const Progress &progress);

/// Each tally with each of its four nearest, so most pairs come twice.
std::vector<std::pair<Index, Index>> neighbouringPairs(const Pairing &pairing, const Progress &progress);

} // namespace ppkrige
