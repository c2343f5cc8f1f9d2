#pragma once

#include "distance_survey.h"

// The conventional estimate of a survey, by strata.

namespace ppkrige {

struct MeanSize {
    double size;
    /// The variance of the estimate over its square.
    double relativeVariance;
};

/// Each group counts by its weight.
MeanSize meanSizeOf(const std::vector<double> &sizes, const std::vector<double> &weights);

/// Satterthwaite's, for an estimate that has a share from each stratum. They have one detection function.
double degreesOfFreedomOf(const ConventionalEstimate &whole, const std::vector<ConventionalEstimate> &strata,
                          const std::vector<double> &shares, double freedomOfDetection);

struct StratifiedEstimate {
    /// A stratum that was not searched has no samples.
    std::vector<ConventionalEstimate> strata;
    std::vector<double> areas;
    /// The mean of the others by their areas.
    ConventionalEstimate whole;
};

/// `stratumOfEach` is for each segment, and `areas` for each stratum. A transect is a sample in each one it enters.
StratifiedEstimate estimateByStrata(const DistanceSurvey &survey, const std::vector<Index> &stratumOfEach,
                                    const std::vector<double> &areas);

/// The same for polygons, of which the region holds these areas. The rest of it is one more stratum, the last.
StratifiedEstimate estimateByStrata(const DistanceSurvey &survey, const std::vector<Window> &polygons,
                                    std::vector<double> areas, double areaOfRegion, const Progress &progress);

} // namespace ppkrige
