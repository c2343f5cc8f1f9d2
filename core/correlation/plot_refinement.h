#pragma once

#include "fit.h"
#include "plot_moments.h"

namespace ppkrige {

/// Where counts in plots are large, chance is too small a part of their variance for the fit of g to tell, yet it
/// makes the errors. This takes the dispersion under which each plot is best predicted from its neighbours. Other fits
/// come back as they are.
Clustering refineOnPlots(Clustering fitted, const std::vector<PlotMoments> &plots, const Progress &progress);

} // namespace ppkrige
