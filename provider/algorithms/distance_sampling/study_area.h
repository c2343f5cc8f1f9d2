#pragma once

#include "core/totals/zone_totals.h"
#include "distance_reader.h"

namespace ppkrige {

/// The ground that a distance survey gives totals for: each zone's part of the region, all of those together if
/// there are any, and last the region. Without REGION, that is the zones, or else a hull around the transects.
/// `shapes` are valid polygons in the plane.
std::vector<Zone> studyAreaOf(const DistanceData &data, std::vector<QgsGeometry> shapes, const Progress &progress);

} // namespace ppkrige
