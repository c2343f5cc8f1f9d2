#pragma once

#include "../correlation/model.h"
#include "../survey/raster.h"

namespace ppkrige {

/// The mean of exp(-(u - v)² / scale²) over two intervals of length `side`, `lag` apart.
double intervalMean(double lag, double side, double scale);

/// The mean of g - 1 over two squares of side `cell`, for the lags at the nodes of `lags`, from zero up.
/// Only for a Gaussian mixture may those nodes be further apart than one cell.
Raster cellAverages(const Model &model, double cell, const Grid &lags, const Progress &progress = {});

} // namespace ppkrige
