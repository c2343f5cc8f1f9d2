#pragma once

#include "fit.h"
#include "pair_correlation.h"

namespace ppkrige {

/// A plot as pair counting sees it.
struct PlotMoments {
    Point centroid;
    /// Of a uniform point in the plot, along each axis.
    double variance = 0;
    double exposure = 0;
    double count = 0;
};

/// `weight`, unless empty, multiplies the exposure. Plots with none are left out.
std::vector<PlotMoments> momentsOf(const std::vector<Plot> &plots, const Raster &weight, const Progress &progress);

/// Adds the pairs within each plot, less the Poisson term, and the blur of the plots to the lags between them.
void addPairsWithinPlots(PairCorrelation &result, const std::vector<PlotMoments> &plots);

/// Where counts in plots are large, chance is too small a part of their variance for the fit of g to tell, yet it
/// makes the errors. This takes the dispersion under which each plot is best predicted from its neighbours. Other fits
/// come back as they are.
Clustering refineOnPlots(Clustering fitted, const std::vector<PlotMoments> &plots, const Progress &progress);

} // namespace ppkrige
