#pragma once

namespace ppkrige {

/// A number of points that nobody has seen.
struct CountForecast {
    double mean = 0;
    double variance = 0;
    /// What one point counts for, if they have weights under one.
    double unit = 1;
};

struct Interval {
    double lower = 0;
    double upper = 0;

    bool holds(double value) const { return value >= lower && value <= upper; }
};

/// The central interval of the negative binomial law with these moments, or of the Poisson law if the variance is
/// no more than the mean. `confidence` is a share.
Interval countInterval(const CountForecast &forecast, double confidence);

} // namespace ppkrige
