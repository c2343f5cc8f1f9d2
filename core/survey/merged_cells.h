#pragma once

#include "observations.h"

#include <map>

namespace ppkrige {

/// Squares of `factor` by `factor` cells. A cell that a barrier parts from its square goes to one on its own side.
class MergedCells {
public:
    MergedCells(const Grid &cells, Index factor, const Barriers *barriers = nullptr);

    Index squareOf(Index cell) const;
    Raster sumsOf(const Raster &amounts) const;
    Exposure sumsOf(const Exposure &exposure) const;
    Observations sumsOf(const Observations &seen) const { return {sumsOf(seen.counts), sumsOf(seen.exposure), {}}; }

private:
    Grid m_cells, m_squares;
    Index m_factor;
    std::map<Index, Index> m_moved;
};

} // namespace ppkrige
