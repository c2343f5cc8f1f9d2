#include "cell_distributions.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The cube root of a gamma variable is all but normal (Wilson and Hilferty, 1931).
struct CubeRoot {
    CubeRoot(double rate, double perPoint)
        : scale(rate + perPoint / 2), deviation(std::sqrt(perPoint / scale) / 3), mean(1 - square(deviation))
    {
    }

    double scale, deviation, mean;
};

} // namespace

double CellDistributions::quantile(Index cell, double score) const
{
    if (shape == Shape::Normal)
        return centre[cell] + score * spread[cell];
    if (shape == Shape::LogNormal) {
        const double value = centre[cell] * std::exp(score * spread[cell]);
        return score < 0 && spread[cell] > 1 && value < negligible ? 0 : value;
    }
    if (centre[cell] == 0 && score < 0)
        return 0;
    const CubeRoot root(centre[cell], spread[cell]);
    return root.scale * std::pow(std::max(root.mean + score * root.deviation, 0.0), 3);
}

void CellDistributions::widen(const Raster &variance)
{
    spread.assign([&](Index cell) {
        return std::sqrt(square(spread[cell]) +
                         (shape == Shape::Normal ? square(centre[cell]) * variance[cell] : std::log1p(variance[cell])));
    });
}

double CellDistributions::scoreOf(Index cell, double intensity) const
{
    if (shape == Shape::Count) {
        const CubeRoot root(centre[cell], spread[cell]);
        return (std::cbrt(intensity / root.scale) - root.mean) / root.deviation;
    }
    const double above = shape == Shape::Normal ? intensity - centre[cell] : std::log(intensity / centre[cell]);
    // An intensity that is known exactly does not exceed itself.
    if (spread[cell] == 0 && above == 0)
        return infinity;
    return above / spread[cell];
}

} // namespace ppkrige
