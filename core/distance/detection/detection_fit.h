#pragma once

#include "../../support/progress.h"
#include "detection_function.h"

namespace ppkrige {

/// Their order is released.
enum class Detection { BetterByAic, HalfNormal, HazardRate };

/// Distances from the left truncation up to and including the truncation.
struct Distances {
    Sampler sampler = Sampler::Lines;
    double truncation = 0;
    std::vector<double> values;
    double leftTruncation = 0;
    /// Of bands, from the one truncation to the other. A value then tells only its band, which holds its outer edge.
    std::vector<double> edges = {};
    /// Unless empty, a row for each value. The logarithm of the function's scale is linear in them.
    std::vector<std::vector<double>> covariates = {};

    bool inBands() const { return !edges.empty(); }
    /// On the scale of DetectionFunction::integral().
    double groundBetween(double from, double to) const
    {
        return sampler == Sampler::Lines ? to - from : (to * to - from * from) / 2;
    }
    double searchedGround() const { return groundBetween(leftTruncation, truncation); }
};

struct DetectionFit {
    /// With covariates, that where all are zero.
    std::shared_ptr<const DetectionFunction> function;
    /// The mean chance of seeing a group on the searched ground, and the variance of that over its square. With
    /// covariates it is n / Σ 1/p.
    double probability = 1;
    double relativeVariance = 0;
    double aic = 0;
    /// Cramér and von Mises's W², and the chance of one so large if the function were true and known. For bands it is
    /// Pearson's χ², whose chance is NaN if the fit leaves no degree of freedom.
    double misfit = 0;
    double chanceOfMisfit = 1;
    /// The curve is as narrow, as pointed or as steep as these distances can show, so that bound and not the data sets
    /// the probability.
    bool endsOnBound = false;
    /// Of each covariate, on the logarithm of the scale.
    std::vector<double> effects = {};
    /// Of the logarithms of the function's parameters, and then the effects, row by row.
    std::vector<double> covariance = {};

    std::size_t parameterCount() const { return function->parameters().size() + effects.size(); }
    std::unique_ptr<DetectionFunction> functionFor(const std::vector<double> &covariates) const;
    /// Of a quantity that has these slopes on the same.
    double varianceOf(const std::vector<double> &slopes) const;
};

/// It takes no notice of covariates.
double logLikelihood(const DetectionFunction &function, const Distances &distances);

/// By maximum likelihood. Returns each family that was fitted, the one to use first: that of least
/// AIC, unless it ends on a bound. With covariates, the same families follow without them.
std::vector<DetectionFit> fitDetection(const Distances &distances, Detection choice, const Progress &progress = {});

/// What choosing the first of those adds to the variance of a total, over its square (Buckland et al. 1997).
double varianceOfChoice(const std::vector<DetectionFit> &fits);

/// The chance that W² exceeds this value in a large sample, by Anderson and Darling's series.
double chanceOfMisfit(double misfit);

} // namespace ppkrige
