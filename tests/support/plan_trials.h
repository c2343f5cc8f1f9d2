#pragma once

#include "core/planning/survey_plan.h"
#include "fixtures.h"

// A pilot survey of the landscape, and sixty plots more that are planned or random.

namespace ppkrige::test {

/// The pilot is sixty plots, which are Poisson or negative binomial, or only fifteen.
enum class Pilot { Plots, NoisyPlots, FewPlots };

/// Means over the seeds, of logarithms for the first two.
struct PlanResult {
    /// The standard error after the planned plots, over that after random ones, and the promised one over it.
    double overRandom = 0;
    double promised = 0;
    /// The root mean square of the total's error over that of its standard error, both as shares.
    double realOverStated = 0;
    double totalOverTruth = 0;
    /// By the 90 % interval.
    double covered = 0;
};
PlanResult runPlans(Pilot pilot, int seeds);
std::string describe(Pilot pilot);

} // namespace ppkrige::test
