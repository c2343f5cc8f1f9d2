#pragma once

#include "../survey/raster.h"

namespace ppkrige {

/// What one value says of its linear predictor η.
struct Contribution {
    /// Up to a term without η.
    double logProbability;
    /// Its slope in η, and its curvature: the observed information, which is the value's weight in a Newton step.
    double score;
    double information;
};

/// The distribution of an observed value, given η and a size: its exposure, or its number of trials. A size and a
/// value of zero say nothing.
class Likelihood {
public:
    virtual ~Likelihood() = default;

    virtual Contribution at(double value, double size, double predictor) const = 0;
    /// The same for many values.
    virtual double logProbability(const Raster &values, const Raster &sizes, const Raster &predictors) const = 0;
    virtual void linearise(const Raster &values, const Raster &sizes, const Raster &predictors, Raster &scores,
                           Raster &information) const = 0;
    /// Their scores alone, in the memory of the predictors.
    virtual Raster scores(const Raster &values, const Raster &sizes, Raster predictors) const = 0;
};

} // namespace ppkrige
