#pragma once

#include "../survey/observations.h"
#include "trend.h"

namespace ppkrige {

/// The trend's terms with their scaling, and all coefficients zero. Warns, by name, of a constant covariate and of a
/// class without points.
Trend designTrend(const std::vector<Covariate> &covariates, const std::vector<Raster> &samples,
                  const Observations &observations, EffectShape shape, const Progress &progress);

/// Warns, by name, of classes that occur where `mapped` has data but that the trend was not fitted to.
void warnOfUnsurveyedClasses(const Trend &trend, const std::vector<Raster> &samples, const Raster &mapped,
                             const Progress &progress);

} // namespace ppkrige
