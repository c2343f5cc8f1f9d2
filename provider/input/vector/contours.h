#pragma once

#include "area.h"
#include "core/survey/raster.h"

namespace ppkrige {

/// The ground within `region` where the surface, interpolated between the centres of its cells, is above zero. Its
/// parts do not touch along an edge, and those under a tenth of a cell are left out.
Area groundAboveZero(const Raster &surface, const Area &region, const Progress &progress);

} // namespace ppkrige
