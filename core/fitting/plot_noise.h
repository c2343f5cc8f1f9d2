#pragma once

#include "../loggaussian/latent_model.h"
#include "../support/progress.h"

#include "../survey/survey.h"

namespace ppkrige {

// The noise of plots in models of version 2, which no fit makes: counts are divided by a dispersion, and taken as
// Poisson.

/// Multiplies each plot's count and effort by `dispersion` over its own, if that is less.
Survey weighedByNoise(Survey survey, const PlotNoise &noise, double dispersion, const Progress &progress);

} // namespace ppkrige
