#pragma once

#include "coverage.h"
#include "survey.h"

namespace ppkrige {

/// The effort of searches that may overlap, where they add up. `window` is their union. `factor`, unless null,
/// multiplies the sum. In each cell the effort is the mean over the searched part, so the exposure is exact.
std::shared_ptr<const Field> summedEffort(std::vector<WeightedWindow> searches, Window window,
                                          std::shared_ptr<const Field> factor = {});

} // namespace ppkrige
