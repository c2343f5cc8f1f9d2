#pragma once

#include "../support/progress.h"
#include "geometry.h"

namespace ppkrige {

/// If nearly all the points within `distance` of the lines lie close to them, their positions across the strips are
/// unknown, and would pass for narrow clusters. This then moves each evenly across its strip, by an amount that
/// depends on its position alone, and returns true.
bool spreadAcrossLines(PointPattern &points, const std::vector<PointPattern> &lines, double distance,
                       const Progress &progress);

} // namespace ppkrige
