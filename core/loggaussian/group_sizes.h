#pragma once

#include "../survey/observations.h"
#include "latent_model.h"

namespace ppkrige {

/// What the places hold beyond the least, as counts whose exposure is what they would hold at the mean size.
Observations observeSizes(const PointPattern &places, const GroupSizes &sizes, const Grid &grid);

/// The sizes of distinct places, with a smooth field if they vary over the ground. `widestScale` bounds its terms.
GroupSizes fitGroupSizes(const PointPattern &places, double widestScale, const Progress &progress);

} // namespace ppkrige
