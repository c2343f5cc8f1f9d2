#pragma once

#include "trend.h"

namespace ppkrige {

/// The covariates, the trend and the effort on one grid. Whatever the survey lacks is empty.
struct Ground {
    Ground(const Survey &survey, const Trend &fitted, const Grid &grid, const Progress &progress = {});

    /// Effort times trend, and no data where a covariate has none.
    Raster weight() const;
    double trendAt(Index cell) const { return trend.empty() ? 1 : trend[cell]; }
    /// Where a covariate is unknown, the survey's average stands in.
    double trendOrMeanAt(Index cell) const;

    std::vector<Raster> covariates;
    Raster trend;
    Raster effort;
};

/// The least resolution of any of them.
double finestPixel(const std::vector<Covariate> &covariates);

} // namespace ppkrige
