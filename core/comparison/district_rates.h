#pragma once

#include "ratio_model.h"

namespace ppkrige {

struct DistrictRate {
    /// NaN if they were not counted.
    double cases = noData;
    /// At the overall rate, among the people whose cases were counted, or else among all.
    double expected = noData;
    /// The posterior mean of its rate over the overall one, its limits, and the chance that it exceeds the threshold.
    /// NaN where nobody lives.
    double ratio = noData;
    Interval limits = {noData, noData};
    double exceedance = noData;
};

/// Each district's rate is the field that neighbours share, times any covariates' effects and an effect of its own.
/// The model is against people, who are the counts of `districts`. The threshold is a ratio to the overall rate.
/// Nothing if the cases were counted in plots that cut across the districts.
std::optional<std::vector<DistrictRate>> districtRates(const RatioModel &model, const std::vector<Plot> &districts,
                                                       double confidence, double threshold,
                                                       const Progress &progress = {});

/// The ratio of cases to those expected that chance alone stays under with this probability, for a funnel plot.
double ratioByChance(double expected, double probability);

} // namespace ppkrige
