#pragma once

#include "../../support/progress.h"
#include "detection_function.h"

namespace ppkrige {

/// Their order is released.
enum class Detection { BetterByAic, HalfNormal, HazardRate };

/// Distances from zero up to and including the truncation.
struct Distances {
    Sampler sampler = Sampler::Lines;
    double truncation = 0;
    std::vector<double> values;
};

struct DetectionFit {
    std::shared_ptr<const DetectionFunction> function;
    /// The mean chance of seeing a group within the truncation, and the variance of that over its square.
    double probability = 1;
    double relativeVariance = 0;
    double aic = 0;
    /// Cramér and von Mises's W², and the chance of one so large if the function were true and known.
    double misfit = 0;
    double chanceOfMisfit = 1;
    /// The curve is as narrow, as pointed or as steep as these distances can show, so that bound and not the data sets
    /// the probability.
    bool endsOnBound = false;
};

double logLikelihood(const DetectionFunction &function, const Distances &distances);

/// By maximum likelihood. Returns each family that was fitted, the one to use first: that of least
/// AIC, unless it ends on a bound.
std::vector<DetectionFit> fitDetection(const Distances &distances, Detection choice, const Progress &progress = {});

/// The chance that W² exceeds this value in a large sample, by Anderson and Darling's series.
double chanceOfMisfit(double misfit);

} // namespace ppkrige
