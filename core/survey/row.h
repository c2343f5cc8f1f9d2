#pragma once

#include "raster.h"

#include <vector>

namespace ppkrige {

/// For values that belong to no cells, such as one for each plot: the solvers take them as a raster of one row.
inline Grid gridOfRow(Index count) { return {0, 0, 1, 1, count}; }

inline Raster valuesAt(const Raster &values, const std::vector<Index> &cells)
{
    return Raster::of(gridOfRow(length(cells)), [&](Index k) { return values[cells[k]]; });
}

} // namespace ppkrige
