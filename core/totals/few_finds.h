#pragma once

#include "zone_totals.h"

namespace ppkrige {

/// The log-Gaussian predictor needs no pairs, so it stands in where the finds are too few for the linear one. The log
/// says so.
ModelOptions suitedToFinds(const Survey &survey, ModelOptions options, const Progress &progress);

/// For a survey that found nothing. Each total is zero, and its upper limit is that of individuals which lie at random,
/// under an even prior on their density.
std::vector<ZoneTotal> totalsOfNothing(const Survey &survey, const std::vector<Zone> &zones, double confidence,
                                       const Progress &progress);

} // namespace ppkrige
