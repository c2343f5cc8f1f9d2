#pragma once

#include "../trend/trend.h"
#include "footprints.h"

namespace ppkrige {

/// The covariates on a grid that resolves them, over the tallies.
struct SampledCovariates {
    SampledCovariates(const Pairing &pairing, const std::vector<Covariate> &covariates, const Progress &progress);

    /// The trend's terms, scaled over the tallies by their information.
    Trend design(const Pairing &pairing, const std::vector<Covariate> &covariates, EffectShape shape,
                 const Progress &progress) const;
    /// The mean of each effect's column over each tally.
    std::vector<Raster> columnsOf(const Trend &trend) const;

    Footprints footprints;
    std::vector<Raster> samples;
};

/// Leaves out the tallies on which a covariate has no data, and warns of them.
void keepWhereKnown(Pairing &pairing, const std::vector<Covariate> &covariates, const Progress &progress);

/// The logarithm of a trend at each tally, from the columns there.
Raster trendOfTallies(const Pairing &pairing, const Trend &trend, const std::vector<Raster> &columns);

} // namespace ppkrige
