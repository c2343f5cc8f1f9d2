#pragma once

#include "kernel.h"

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

} // namespace ppkrige
