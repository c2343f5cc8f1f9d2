#pragma once

#include "../loggaussian/latent_model.h"
#include "../survey/survey.h"

namespace ppkrige {

/// The distance between neighbouring plots, or their size if that is more. If a fair part of them lie much closer than
/// the rest, as in an intensive grid, it is theirs. Zero without plots.
double spacingOf(const std::vector<Plot> &plots, const Progress &progress);

/// From the differences between plots about `spacing` apart. Nothing if they are too few.
std::optional<PlotNoise> fitPlotNoise(const std::vector<Plot> &plots, double spacing, const Progress &progress);

/// Multiplies each plot's count and effort by `dispersion` over its own, if that is less.
Survey weighedByNoise(Survey survey, const PlotNoise &noise, double dispersion, const Progress &progress);

} // namespace ppkrige
