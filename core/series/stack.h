#pragma once

#include "../loggaussian/covariances/layers.h"
#include "../trend/trend.h"
#include "series.h"

namespace ppkrige {

/// A series as a value at each node of a stack on coarse cells. Its sites are the plots, or else those cells.
struct Stack {
    /// The cells reach over as much of `region` as the survey can tell about.
    Stack(const Series &series, const Box &region, EffectShape effects, const Progress &progress);

    /// Between the plots, or else zero.
    double spacing;
    StackLayout layout;
    /// In the units of the noise, whose dispersion is a first guess. What is expected goes by effort and covariates.
    Raster values, expected;
    SampleNoise noise;
    /// The area of each site's own ground.
    std::vector<double> areas;
    /// The layout's columns on its cells.
    MatrixXd columnsOnCells;
};

} // namespace ppkrige
