#pragma once

#include "survey_layers.h"

namespace ppkrige {

/// A raster of search effort or detection probability.
struct Effort {
    /// Reads it on a grid over `box`, as far as that is within reach. Refuses a negative value, and a raster with no
    /// effort anywhere in the box.
    Effort(const RasterSource &source, const Site &site, const Box &box, const Progress &progress);

    std::shared_ptr<const Field> field;
    /// Where it is above zero.
    Area searched;
    double highest = 0;
};

/// Of the ground in the box where it is above zero, which is refused if there is none. It is read from each side only
/// until that ground is met.
Box boundsOfEffort(const RasterSource &source, const Plane &plane, const Box &box, const Progress &progress);

} // namespace ppkrige
