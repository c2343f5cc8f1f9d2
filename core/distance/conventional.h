#pragma once

#include "../support/numbers.h"
#include "../totals/count_interval.h"
#include "detection/detection_fit.h"

namespace ppkrige {

/// The groups seen from one transect, and the area within the truncation of it, times its visits.
struct Encounters {
    double groups = 0;
    double area = 0;
};

/// The design-based estimate of Buckland et al. (2001), which takes the transects as a random sample.
struct ConventionalEstimate {
    /// Per square metre.
    double density = 0;
    double meanSize = 1;
    Index samples = 0;
    /// Each is a variance over the square of its estimate.
    double ofEncounterRate = 0;
    double ofDetection = 0;
    double ofSize = 0;
    /// Satterthwaite's.
    double degreesOfFreedom = 1;
    /// As the three above.
    double ofSigns = 0;
    Index sightings = 0;

    double relativeVariance() const { return ofEncounterRate + ofDetection + ofSize + ofSigns; }
    double standardError() const;
    /// Of the density; log-normal.
    Interval interval(double confidence) const;
};

/// The encounter rate's variance is R2 of Fewster et al. (2009) for lines and P2 for points, or Poisson's if there is
/// only one sample. `weights`, unless empty, are what the group of each size counts for, in the samples too.
ConventionalEstimate conventionalEstimate(const std::vector<Encounters> &samples, const std::vector<double> &sizes,
                                          const DetectionFit &detection, Sampler sampler = Sampler::Lines,
                                          std::vector<double> weights = {});

} // namespace ppkrige
