#pragma once

#include "ratio_model.h"

namespace ppkrige {

struct RatioOptions {
    /// Whether the ratio is given over the overall one.
    bool relative = true;
    double threshold = 1;
    double confidence = 0.9;
    /// Zero is automatic.
    double cellSize = 0;
    /// Finer differences are left out of the map and its limits.
    double finestScale = 0;
    /// The bytes that may be used.
    double memory = infinity;
    /// Multiplies a ratio that is not relative, as for a rate per thousand people. The threshold is in those terms.
    double per = 1;
};

/// With no data outside the region, and where a covariate has none.
struct RatioMap {
    Raster ratio;
    Raster lower;
    Raster upper;
    /// The chance that the true ratio exceeds the threshold.
    Raster exceedance;
    /// Above zero where both limits lie above the threshold, and where both lie below it.
    Raster surelyHigher;
    Raster surelyLower;
};

RatioMap mapRatio(const RatioModel &model, const Window &region, const RatioOptions &options = {},
                  const Progress &progress = {});

} // namespace ppkrige
