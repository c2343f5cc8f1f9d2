#pragma once

#include "barriers.h"
#include "survey.h"

namespace ppkrige {

/// The records that a rough coastline puts on land.
struct Ashore {
    /// Those that were within reach of the water, and are in it now.
    Index moved = 0;
    /// The numbers of the others, in order.
    std::vector<Index> inland;
};

/// A point goes as far into the water as it lay from it, if there is room.
Ashore moveToWater(PointPattern &points, const Barriers &barriers, double reach, const Progress &progress);
/// A plot is moved whole, until its centre is wet. One that reaches far inland stays if any of it is wet.
Ashore moveToWater(std::vector<Plot> &plots, const Barriers &barriers, double reach, const Progress &progress);

} // namespace ppkrige
