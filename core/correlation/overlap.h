#pragma once

#include "../support/progress.h"
#include "../survey/window.h"
#include "lag_table.h"

namespace ppkrige {

/// The integral of |W ∩ (W + lag)| over each bin below `endBin`: the pairs that a unit intensity would give.
///
/// It comes from the chords that parallel lines cut from the polygons, and is exact along each line. Unlike a
/// raster, that sees plots of any size at any lag.
LagTable windowOverlap(const Window &window, int endBin, double longestLag, const Progress &progress);

} // namespace ppkrige
