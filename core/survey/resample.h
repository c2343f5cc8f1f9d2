#pragma once

#include "raster.h"

namespace ppkrige {

/// For each cell of `grid`, the mean by area of the values that it overlaps; NaN if none of them has data.
Raster meanOver(const Raster &values, const Grid &grid, const Progress &progress = {});

/// Between the centres of its cells. Beyond its edge it stays as it is there.
double bilinearAt(const Raster &surface, const Point &point);

/// Of a smooth surface without gaps: its mean over larger cells, and for smaller ones its bilinear interpolation.
Raster resampled(const Raster &surface, const Grid &grid, const Progress &progress = {});

} // namespace ppkrige
