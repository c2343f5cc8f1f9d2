#pragma once

#include "pairing.h"

namespace ppkrige {

/// On the ground that both surveys searched: by places, or by plots if either has any. It may have no tallies.
Pairing onSharedGround(const Survey &cases, const Survey &controls, const Progress &progress);

/// In squares of ever larger sides, as long as enough of them hold ground of both surveys.
std::vector<Pairing> inSquares(const Survey &cases, const Survey &controls, const Progress &progress);

} // namespace ppkrige
