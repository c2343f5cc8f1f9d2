#pragma once

#include "fit.h"
#include "plot_moments.h"

namespace ppkrige {

/// Where counts in plots are large, chance and faint fine detail are too small a part of their variance for the fit
/// of g to tell, yet they make the errors. This takes the dispersion, and for the flexible family one finer term, under
/// which each plot is best predicted from its neighbours. Other fits come back as they are.
Clustering refineOnPlots(Clustering fitted, const std::vector<PlotMoments> &plots, const Progress &progress);

} // namespace ppkrige
