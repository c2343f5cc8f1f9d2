#pragma once

#include "vector_input.h"

namespace ppkrige {

/// The places of a plain file of single points, with NaN for one that has none. GDAL reads them without making a QGIS
/// feature of each. Nothing for any other layer, or after any doubt, so that QGIS reads it and words the fault.
std::optional<std::vector<Point>> storedPoints(const VectorInput &input, const Progress &progress);

} // namespace ppkrige
