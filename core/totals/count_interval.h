#pragma once

#include "../predictors/count_forecast.h"

namespace ppkrige {

struct Interval {
    double lower = 0;
    double upper = 0;

    bool holds(double value) const { return value >= lower && value <= upper; }
};

/// The central interval of the negative binomial distribution with these moments, or of the Poisson distribution if the
/// variance is no more than the mean. With a `logVariance`, it is such a distribution about a log-normal rate.
/// `confidence` is a share.
Interval countInterval(const CountForecast &forecast, double confidence);

/// That of the beta distribution with these moments, for a share of a count of `whole`.
Interval shareInterval(const CountForecast &share, double whole, double confidence);

} // namespace ppkrige
