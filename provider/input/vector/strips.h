#pragma once

#include "area.h"

namespace ppkrige {

/// The ground within `distance` of a path: a disc around one vertex, or else a strip with square ends.
QgsGeometry groundAlong(const PointPattern &path, double distance, const Progress &progress);

} // namespace ppkrige
