#pragma once

#include "../survey/window.h"

namespace ppkrige {

/// The ground that a zone has of a plot which it cuts.
struct PlotPart {
    Index plot;
    Window ground;
};

/// A number of points that nobody has seen.
struct CountForecast {
    double mean = 0;
    double variance = 0;
    /// What one point counts for, if they have weights under one.
    double unit = 1;
    /// If it is a count about a rate that is log-normal: the variance of that rate's logarithm.
    double logVariance = 0;
    /// `mean` is unbiased over surveys. Given this one, the count's own mean is more by this share, which matters with
    /// few finds.
    double shortfall = 0;
};

} // namespace ppkrige
