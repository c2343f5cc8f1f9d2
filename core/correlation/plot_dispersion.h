#pragma once

#include "model.h"
#include "plot_moments.h"

namespace ppkrige {

/// The dispersion of counts in plots, given the model and the dispersion that was fitted with it.
///
/// Where counts are large, chance is too small a part of their variance for the fit of g to tell. It is then the
/// dispersion under which each plot is best predicted from its neighbours.
double refineDispersion(const std::vector<PlotMoments> &plots, const Model &model, double fitted,
                        const Progress &progress);

} // namespace ppkrige
