#pragma once

#include "../survey/survey.h"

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

} // namespace ppkrige
