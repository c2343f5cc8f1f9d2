#pragma once

#include "../kriging/convolution.h"
#include "halving.h"

namespace ppkrige {

/// Multiplies by the covariance of the cell means of a sum of Gaussian terms. Each term is convolved on a lattice that
/// just resolves it, so that the wide ones need no padding at full resolution.
class LatentCovariance {
public:
    /// `nugget` is a variance that each cell has by itself.
    LatentCovariance(const std::vector<Gaussian> &terms, double nugget, const Grid &grid, Phase phase = {});

    void apply(const Raster &in, Raster &out, const Progress &progress);

private:
    void applyAt(std::size_t level, Phase phase, const Raster &in, Raster &out, const Progress &progress);

    /// One for the cells and one for each halving of them, null where no term is convolved.
    std::vector<std::unique_ptr<Convolution>> m_levels;
    double m_nugget;
    Phase m_phase;
};

} // namespace ppkrige
