#pragma once

#include "trend.h"

namespace ppkrige {

/// The column of an effect, with zero where its covariate is unknown.
Raster knownColumn(const Trend &trend, Index effect, const std::vector<Raster> &samples);

/// Those of all effects, each times the deviation of its prior.
std::vector<Raster> priorColumns(const Trend &trend, const std::vector<Raster> &samples);

/// Adds what the errors of the coefficients give to each cell, times `factor`. A kriging makes up for part of an error,
/// and `unabsorbed` is what it leaves of each effect's column.
void addTrendVariance(const Trend &trend, const std::vector<Raster> &unabsorbed, double factor, Raster &variance,
                      const Progress &progress);

} // namespace ppkrige
