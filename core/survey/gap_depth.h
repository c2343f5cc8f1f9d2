#pragma once

#include "observations.h"

namespace ppkrige {

/// How far each cell's centre lies from seen ground, to about 3 %. Zero in cells that were at least half seen, and
/// infinite if none was seen at all. Empty if there is no gap.
Raster depthInGaps(const Observations &observations);

} // namespace ppkrige
