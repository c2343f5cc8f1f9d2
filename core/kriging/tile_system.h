#pragma once

#include "patch_kernel.h"
#include "pyramid.h"

#include <Eigen/Core>

namespace ppkrige {

/// Covers a block with the squares of a quadtree over the grid, none smaller than `smallest`. A square is left out
/// unless it is `wanted`, and is quartered while it is `detailed`.
std::vector<Block> tilesOver(const Block &block, const Grid &grid, Index smallest,
                             const std::function<bool(const Block &)> &wanted,
                             const std::function<bool(const Block &)> &detailed);

/// The dense kriging system of one tile of cells.
struct TileSystem {
    /// The covariance of the observations among themselves, and with a cell.
    const PatchKernel &data;
    const PatchKernel &target;
    /// The points to expect for a unit of exposure.
    double intensity;

    /// The variance that the summary explains at a lattice of the tile's cells. `condition` is about the system's
    /// condition number, and sets the precision to work in.
    Eigen::MatrixXd explainSamples(const Block &tile, const Summary &summary, double condition) const;
    /// From those to every cell of the tile that lies in `block`, which `explained` covers.
    void interpolate(const Eigen::MatrixXd &samples, const Block &tile, const Block &block, Raster &explained) const;
};

} // namespace ppkrige
