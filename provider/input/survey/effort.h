#pragma once

#include "survey_layers.h"

namespace ppkrige {

/// A raster of search effort or detection probability.
struct Effort {
    /// Reads it on a grid over `window`, or else over all of it, as far as that is within reach. Refuses a negative
    /// value, and a raster with no effort anywhere on that grid.
    Effort(const RasterSource &source, const Site &site, const std::optional<Box> &window, const Progress &progress);

    std::shared_ptr<const Field> field;
    /// Where it is above zero.
    Area searched;
    /// Without a window, those of all such ground, even beyond the reach.
    Box bounds;
    double highest = 0;
};

} // namespace ppkrige
