#pragma once

#include "../survey/raster.h"

namespace ppkrige {

/// What the true intensity of each cell may be, given the data.
struct CellDistributions {
    enum class Shape {
        /// About the map, by its standard error.
        Normal,
        /// About the median, by the deviation of the logarithm.
        LogNormal,
        /// Of a count over its exposure, where `spread` is what one point adds to that. It is Jeffreys's gamma
        /// distribution.
        Count
    };

    /// The intensity that a standard normal score stands for, and the reverse.
    double quantile(Index cell, double score) const;
    double scoreOf(Index cell, double intensity) const;
    /// For a factor of about one with this variance in each cell. Not for a count.
    void widen(const Raster &variance);

    Shape shape = Shape::Normal;
    Raster centre;
    Raster spread;
    /// A log-normal never reaches zero, but the ground between colonies can be empty. So a lower quantile is zero if it
    /// is under this, and the distribution is too wide to rule that out.
    double negligible = 0;
};

} // namespace ppkrige
