#pragma once

#include "area.h"
#include "core/survey/survey.h"
#include "raster_source.h"

namespace ppkrige {

/// A raster of search effort or detection probability.
struct Effort {
    /// Reads it within `box`. Refuses a negative value, and a raster with no effort there.
    Effort(const RasterSource &source, const Plane &plane, const Box &box, const Progress &progress);

    std::shared_ptr<const Field> field;
    /// Where it is above zero.
    Area searched;
    double highest = 0;
};

} // namespace ppkrige
