#pragma once

#include "zone_totals.h"

namespace ppkrige {

/// The conventional estimate of a stratum's total: the density found in it, times its area.
struct StratumEstimate {
    /// Those whose middle it holds.
    Index plots = 0;
    double found = 0;
    /// NaN if nothing was searched.
    double total = noData;
    /// That of a ratio estimator under simple random sampling (Cochran, 1977). NaN with fewer than two plots.
    double standardError = noData;
};

/// For zones that do not overlap. One that stands apart gets the sum of those before it.
std::vector<StratumEstimate> stratifiedEstimates(const Survey &survey, const std::vector<Zone> &strata,
                                                 const Progress &progress);

} // namespace ppkrige
