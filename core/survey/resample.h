#pragma once

#include "raster.h"

namespace ppkrige {

/// For each cell of `grid`, the mean by area of the values that it overlaps; NaN if none of them has data.
Raster meanOver(const Raster &values, const Grid &grid, const Progress &progress = {});

} // namespace ppkrige
