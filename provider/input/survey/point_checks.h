#pragma once

#include "../vector/vector_input.h"
#include "core/survey/survey.h"

// Warnings of points that are probably not what the user meant.

namespace ppkrige {

/// As when a country's outline is given for a survey of one wood. A lone cluster fills far more of its window.
void warnIfFarTooLarge(const Survey &survey, const VectorInput &window, const Progress &progress);

/// `places` are in the coordinates of `found`.
void warnOfCrowdedSpots(const PointPattern &places, const Survey &survey, const Footprint &found, const Plane &plane,
                        const Progress &progress);

} // namespace ppkrige
