#pragma once

#include "distance_likelihood.h"

namespace ppkrige {

/// How far a fit may go.
struct DetectionBounds {
    double leastScale;
    /// Under one the hazard rate is a spike with no shoulder, and over this it is a step.
    static constexpr double leastShape = 1;
    static constexpr double mostShape = 20;
};

/// The likeliest function and effects, by Newton's method from a function that was fitted without covariates.
DetectionFit fitWithCovariates(const DetectionFunction &start, const std::vector<SightingSet> &sets,
                               const Distances &frame, const DetectionBounds &bounds, const Progress &progress);

/// Among those of the sets.
double narrowestScale(const DetectionFit &fit, const std::vector<SightingSet> &sets);

} // namespace ppkrige
