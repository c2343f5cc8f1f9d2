#pragma once

#include "../survey/cell_shares.h"
#include "../survey/observations.h"
#include "pairing.h"

namespace ppkrige {

/// The cells of a grid that each tally lies on, with their shares of it.
class Footprints {
public:
    /// The grid must hold the tallies.
    Footprints(const Pairing &pairing, const Grid &grid, const Progress &progress);

    const Grid &grid() const { return m_grid; }

    /// The mean over each tally's cells that have data, or NaN if none has.
    Raster gather(const Raster &cells) const;
    /// The transpose of that: each tally's amount, shared among its cells.
    Raster scatter(const Raster &amounts) const;
    /// The same, with tallies many cells wide as plots.
    Exposure exposureOf(const Raster &amounts) const;

private:
    Grid m_grid;
    std::vector<CellShare> m_parts;
    /// Where each tally's parts start, and last their number.
    std::vector<Index> m_starts{0};
};

Box boundsOf(const Pairing &pairing);
std::vector<Point> centresOf(const Pairing &pairing);

} // namespace ppkrige
