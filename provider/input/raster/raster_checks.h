#pragma once

#include "raster_source.h"

namespace ppkrige {

enum class RasterRole { Measurement, Classes, Amounts };

/// Warns of a raster that is probably not what it was given as, going by its pixels in the box: bands that go unread,
/// an undeclared fill value, or classes as a measurement. Refuses a fill value that no sum would survive.
void questionRaster(const RasterSource &source, RasterRole role, const Plane &plane, const Box &box,
                    const Progress &progress);

} // namespace ppkrige
