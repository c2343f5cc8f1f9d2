#pragma once

#include "zone_totals.h"

namespace ppkrige {

/// A cell has the mean level of the strata in it. A zone that holds only its poor side must not get that, or rich
/// ground would leak into it.
class StratumBorders {
public:
    StratumBorders(const Survey &survey, const Trend &trend, const Grid &grid, const Progress &progress);

    /// Multiplies some of the zone's area in each cell of a block by the level of the zone's part there, over the
    /// cell's.
    Raster weighed(Raster area, const Zone &zone, const Progress &progress) const;

private:
    /// Of each stratum and in each cell. Both are empty without strata.
    Raster m_ofStrata, m_ofCells;
};

} // namespace ppkrige
