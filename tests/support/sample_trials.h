#pragma once

#include "survey_trials.h"

namespace ppkrige::test {

// Simulated samples of the landscape, in plots of 50 m, under a log-Gaussian field with variances of 0.5 at 600 m and
// at 2,500 m.

/// In the last, the western fifth is ten times as rich, has two thirds of the plots, and is given as a stratum.
enum class Layout { Random, Grid, Lines, Strata };
/// About a mean of 5, but 0.15 for the rare. The overdispersed and the zero-heavy are negative binomial with
/// dispersions of 1 and 6.
enum class Values { Poisson, Overdispersed, ZeroHeavy, Rare, Amounts };

struct SampleTrial {
    Layout layout = Layout::Random;
    Values values = Values::Overdispersed;
    /// A square number.
    Index plots = 144;
};

struct SampledLandscape {
    Survey survey;
    /// Of every plot that the landscape has room for, and their means.
    Raster values, means;
};
SampledLandscape drawSamples(const SampleTrial &trial, std::uint64_t seed);

/// Means over the seeds, for 90 % intervals.
struct SampleCoverage {
    double totalOverTruth = 0;
    double ofTotal = 0;
    /// Of nine squares.
    double ofZones = 0;
};
SampleCoverage coverageOf(const SampleTrial &trial, int seeds);

/// Its three factors, separated by commas.
std::string describe(const SampleTrial &trial);

} // namespace ppkrige::test
