#pragma once

#include "grid.h"

namespace ppkrige {

/// One run works on at most this many cells. Larger maps are made in tiles.
inline constexpr double mostCells = 1e9;

/// Throws InputError, with a cell size that fits, if the grid has too many cells or needs more than `memory` bytes.
void requireAffordable(const Grid &grid, double bytesPerCell, double memory);

/// The nearest size of the form 1, 2, 2.5 or 5 times a power of ten.
double roundSizeDown(double size);
double roundSizeUp(double size);

/// A grid of about `cells` cells over the box, and no finer than `finest`.
Grid gridOfAbout(double cells, const Box &box, double finest = 0);

} // namespace ppkrige
