#pragma once

#include "../survey/raster.h"
#include "lag_table.h"

namespace ppkrige {

/// Sums of value * value over ordered pairs of cells, by FFT, for the bins from `firstBin` up.
/// Each lag of the lattice is spread over the width of a cell, so that no bin falls between lags.
LagTable countFarPairs(const Raster &values, int firstBin, double longestLag, const Progress &progress);

/// The same sums by distance alone, in whole cells from zero to `longestLag`.
std::vector<double> radialAutocorrelation(const Raster &values, double longestLag, const Progress &progress);

} // namespace ppkrige
