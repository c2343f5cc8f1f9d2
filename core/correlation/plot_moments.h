#pragma once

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

} // namespace ppkrige
