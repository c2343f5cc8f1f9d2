#pragma once

#include "../support/progress.h"
#include "../survey/survey.h"

#include <optional>

namespace ppkrige {

/// The density that the plots hold together, over that when each stands for the part of the region nearest to it.
/// Nothing unless the two differ much, and by more than chance. `sampleOfEach`, unless empty, numbers the independent
/// samples that the plots are parts of.
std::optional<double> biasOfEffort(const Survey &survey, const std::vector<Index> &sampleOfEach, const Window &region,
                                   const Progress &progress);

/// Warns if that holds within the outline of plots that are a sample of its ground.
void warnIfEffortFollowsDensity(const Survey &survey, const Progress &progress);

} // namespace ppkrige
