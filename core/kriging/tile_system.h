#pragma once

#include "kernel.h"
#include "pyramid.h"

#include <Eigen/Core>

namespace ppkrige {

/// The sum of a kernel over the pairs of cells in two rectangles, at the same cost whatever their size.
class PatchKernel {
public:
    /// The two rectangles must always fit within `rows` by `cols` cells.
    PatchKernel(Kernel kernel, Index rows, Index cols);

    const Kernel &cells() const { return m_kernel; }

    double sum(const Block &one, const Block &other) const
    {
        if (one.rows + one.cols + other.rows + other.cols == 4)
            return m_kernel.at(one.row - other.row, one.col - other.col);
        const Index down = one.row - other.row;
        const Index across = one.col - other.col;
        if (std::max(down - other.rows, -down - one.rows) >= m_kernel.table().rows() ||
            std::max(across - other.cols, -across - one.cols) >= m_kernel.table().cols())
            return 0;
        const Index a = std::abs(across + one.cols);
        const Index b = std::abs(across - other.cols);
        const Index c = std::abs(across);
        const Index d = std::abs(across + one.cols - other.cols);
        const auto along = [&](Index lag) {
            const double *sums = m_sums.row(std::abs(lag));
            return (sums[a] - sums[c]) + (sums[b] - sums[d]);
        };
        return (along(down + one.rows) - along(down)) +
               (along(down - other.rows) - along(down + one.rows - other.rows));
    }

private:
    Kernel m_kernel;
    /// The kernel summed twice along each axis, so that its second differences are the kernel again.
    Raster m_sums;
};

/// t' system⁻¹ t for each row t of the targets. Only the system's lower triangle is read. `condition` is about its
/// condition number, and sets the precision to work in.
Eigen::VectorXd quadraticForms(const Eigen::MatrixXd &system, const Eigen::MatrixXd &targets, double condition);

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
