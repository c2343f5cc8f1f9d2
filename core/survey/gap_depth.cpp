#include "gap_depth.h"

#include "../support/vectorised.h"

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
    const std::array<Move, 7> fromEarlierRows{{{1, -2}, {1, -1}, {1, 0}, {1, 1}, {1, 2}, {2, -1}, {2, 1}}};
    const Index cols = depth.cols();
    for (Index step = 0; step < depth.rows(); ++step) {
        const Index row = direction > 0 ? step : depth.rows() - 1 - step;
        double *own = depth.row(row);
        for (const Move &move : fromEarlierRows) {
            if (move.down > step)
                continue;
            const double *earlier = depth.row(row - direction * move.down);
            const Index shift = direction * move.across;
            vectorised([&, length = move.length](auto /*bytes*/) {
                const Index end = cols + std::min<Index>(0, shift);
                PPKRIGE_SIMD
                for (Index col = std::max<Index>(0, shift); col < end; ++col) {
                    const double through = earlier[col - shift] + length;
                    own[col] = through < own[col] ? through : own[col];
                }
            });
        }
        for (Index col = direction > 0 ? 1 : cols - 2; col >= 0 && col < cols; col += direction)
            if (own[col] > own[col - direction] + 1)
                own[col] = own[col - direction] + 1;
    }
}

} // namespace

Raster depthInGaps(const Observations &observations)
{
    const Grid &grid = observations.grid();
    // In cells, and from the middle of a seen one, which lies half a cell inside its edge.
    const auto start = [&](Index cell) {
        if (observations.exposure.cells[cell] > 0)
            return std::max(0.0, 1 - observations.searchedArea(cell) / grid.cellArea());
        return infinity;
    };
    if (sumOverCells(grid.size(), [&](Index cell) { return start(cell) > 0.5 ? 1.0 : 0.0; }) == 0)
        return {};
    Raster depth = Raster::of(grid, start);
    sweep(depth, 1);
    sweep(depth, -1);
    depth.assign([&](Index cell) { return std::max(0.0, depth[cell] - 0.5) * grid.cell; });
    return depth;
}

} // namespace ppkrige
