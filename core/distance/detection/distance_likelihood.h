#pragma once

#include "../../support/matrices.h"
#include "detection_probability.h"

namespace ppkrige {

/// Sightings that share their covariates, and so their detection function.
struct SightingSet {
    std::vector<double> covariates;
    /// Those in one band, or in a very short run of distances, are taken together.
    std::vector<double> distances;
    std::vector<double> counts;

    double size() const;
    /// For each of those distances, but for a factor that is the same under all functions.
    VectorXd logProbabilities(const Distances &frame, const DetectionFunction &function) const;
    double logLikelihood(const Distances &frame, const DetectionFunction &function) const;
};

std::vector<SightingSet> setsOf(const Distances &distances);

/// Of the sets under the fit, with that factor.
double logLikelihood(const DetectionFit &fit, const std::vector<SightingSet> &sets, const Distances &distances);

/// The function with the logarithms of its parameters moved.
std::unique_ptr<DetectionFunction> shifted(const DetectionFunction &function, const VectorXd &by);

/// How those logarithms, for a sighting with these covariates, depend on all that the fit estimates.
MatrixXd jacobianFor(const DetectionFit &fit, const std::vector<double> &covariates);

/// The probability of a sighting with these covariates, and the slopes of its logarithm, as for varianceOf().
struct Detectability {
    Detectability(const DetectionFit &fit, const std::vector<double> &covariates, const Distances &frame);

    double probability;
    std::vector<double> slopes;
};

/// Fills in the probability, the covariance and the AIC of a fit that has its function and effects.
void summarise(DetectionFit &fit, const std::vector<SightingSet> &sets, const Distances &distances,
               const Progress &progress);

} // namespace ppkrige
