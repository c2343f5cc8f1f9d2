#pragma once

#include "../support/progress.h"
#include "../survey/survey.h"

namespace ppkrige {

// If a fair part of the plots lie much closer than the rest, as in an intensive grid, these are theirs. Both are at
// least the plots' size, and zero without any.

/// The distance between neighbouring plots.
double spacingOf(const std::vector<Plot> &plots, const Progress &progress);

/// The distance to a neighbour in another direction than the nearest. For plots in lines, that between the lines.
double spacingAcross(const std::vector<Plot> &plots, const Progress &progress);

/// The share of the ground among them that the plots cover: of their convex hull, or if that is more, of the ground
/// around a usual one. Zero without any.
double coveredShare(const Survey &survey, const Progress &progress);

std::vector<Point> centresOf(const std::vector<Plot> &plots);

} // namespace ppkrige
