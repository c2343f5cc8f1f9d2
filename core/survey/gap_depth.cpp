#include "gap_depth.h"

#include <array>
#include <cmath>

namespace ppkrige {
namespace {

/// One pass of a chamfer transform (Borgefors, 1986), from the top left or, with a direction of -1, back to it.
void sweep(Raster &depth, Index direction)
{
    struct Move {
        Index down, across;
        double length = std::hypot(down, across);
    };
    const std::array<Move, 8> moves{{{0, 1}, {1, -2}, {1, -1}, {1, 0}, {1, 1}, {1, 2}, {2, -1}, {2, 1}}};
    for (Index step = 0; step < depth.size(); ++step) {
        const Index cell = direction > 0 ? step : depth.size() - 1 - step;
        if (depth[cell] == 0)
            continue;
        for (const auto &[down, across, length] : moves) {
            const Index row = cell / depth.cols() - direction * down;
            const Index col = cell % depth.cols() - direction * across;
            if (row >= 0 && row < depth.rows() && col >= 0 && col < depth.cols())
                depth[cell] = std::min(depth[cell], depth(row, col) + length);
        }
    }
}

} // namespace

Raster depthInGaps(const Observations &observations)
{
    const Grid &grid = observations.grid();
    // In cells, and from the middle of a seen one, which lies half a cell inside its edge.
    Raster depth(grid);
    depth.assign([&](Index cell) {
        if (observations.exposure.cells[cell] > 0)
            return std::max(0.0, 1 - observations.searchedArea(cell) / grid.cellArea());
        return infinity;
    });
    sweep(depth, 1);
    sweep(depth, -1);
    depth.assign([&](Index cell) { return std::max(0.0, depth[cell] - 0.5) * grid.cell; });
    return depth;
}

} // namespace ppkrige
