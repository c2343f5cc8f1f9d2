#pragma once

#include "core/survey/raster.h"

#include <QString>

#include <functional>

namespace ppkrige {

/// Pixels that can be read, and where they lie. Neither function may throw, since GDAL calls them.
struct Pixels {
    int rows = 0;
    int cols = 0;
    /// Fills the rows of a block, `stride` values apart, with NaN for no data. False if it fails.
    std::function<bool(const Block &block, double *values, Index stride)> read;
    /// Between columns and rows, and metres in the plane. NaN where there is no way.
    std::function<Point(const Point &)> toPlane;
    std::function<Point(const Point &)> fromPlane;
};

enum class Resampling { Mean, Nearest, MeanWithGapsAsZero };

/// Through GDAL's warper, which reads only what the grid needs. `name` is for the refusal if that fails.
Raster warp(const Pixels &pixels, const Grid &grid, Resampling resampling, const QString &name,
            const Progress &progress);

} // namespace ppkrige
