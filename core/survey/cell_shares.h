#pragma once

#include "coverage.h"

namespace ppkrige {

/// coverage(), on only the block of the grid that the window's bounds overlap. That may be empty.
inline Raster coverageNear(const Window &window, const Grid &grid, const Progress &progress = {})
{
    const Block block = window.empty() ? Block() : grid.covering(window.bounds()).intersected(grid.whole());
    return coverage(window, grid.part(block), progress);
}

/// Calls visit(cell of the grid, area) wherever an area on a block of the grid is above zero.
template <class Visit> void forEachCovered(const Raster &area, const Grid &grid, const Visit &visit)
{
    const Block block = grid.blockOf(area.grid());
    for (Index inBlock = 0; inBlock < area.size(); ++inBlock)
        if (area[inBlock] > 0)
            visit(grid.cellOf(block, inBlock), area[inBlock]);
}

struct CellShare {
    Index cell;
    double weight;
};

/// The same cells, each with its share of the whole area.
inline std::vector<CellShare> cellSharesOf(const Raster &area, const Grid &grid)
{
    const double whole = area.sum();
    std::vector<CellShare> shares;
    forEachCovered(area, grid, [&](Index cell, double part) { shares.push_back({cell, part / whole}); });
    return shares;
}

} // namespace ppkrige
