#pragma once

#include "../predictors/predictor.h"

namespace ppkrige {

/// Warns if much of the region within `bounds` is further from surveyed ground than the model's range, or than the
/// survey is wide enough to tell about.
void warnOfExtrapolation(const Predictor &predictor, const Window &region, const Box &bounds, const Progress &progress);

/// The share of `ground` that `window` does not cover, to about a hundredth.
double shareOutside(const Window &ground, const Window &window, const Progress &progress);

} // namespace ppkrige
