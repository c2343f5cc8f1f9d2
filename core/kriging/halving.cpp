#include "halving.h"

#include "../support/vectorised.h"

#include <array>

namespace ppkrige {
namespace {

/// Counting from the even cell at or before the first, node k stands on cell 2k - 2. These are its weights on the cells
/// from that one outwards.
template <class Real> std::array<Real, 4> weightsOf(Spline spline)
{
    if (spline == Spline::Cubic)
        return {0.75, 0.5, 0.125, 0};
    return {0.625, 0.46875, 0.1875, 0.03125};
}

Index odd(Index number) { return number % 2 == 0 ? 0 : 1; }

/// Fills `line` with the sum of the rows from `first` on, times the weights. Rows off the raster count as zero.
template <std::size_t count, class Cells>
void combineRows(const Cells &from, Index first, std::array<RealOf<Cells>, count> weights, RealOf<Cells> *line)
{
    using Real = RealOf<Cells>;
    std::array<const Real *, count> rows{};
    for (std::size_t k = 0; k < count; ++k) {
        const Index row = first + static_cast<Index>(k);
        const Index nearest = std::clamp<Index>(row, 0, from.rows() - 1);
        rows[k] = from.row(nearest);
        weights[k] = row == nearest ? weights[k] : 0;
    }
    const Index cols = from.cols();
    PPKRIGE_SIMD
    for (Index col = 0; col < cols; ++col) {
        Real sum = weights[0] * rows[0][col];
        for (std::size_t k = 1; k < count; ++k)
            sum += weights[k] * rows[k][col];
        line[col] = sum;
    }
}

/// Calls visit(row, line) for each row, with a line of zeros that later calls find as it was left.
template <class Real, class Visit> void forEachRow(Index rows, Index lineLength, const Visit &visit)
{
    forEachRun(rows, lineLength, {}, [&](Index begin, Index end) {
        std::vector<Real> line(lineLength);
        vectorised([&](auto /*bytes*/) {
            for (Index row = begin; row < end; ++row)
                visit(row, line.data());
        });
    });
}

} // namespace

Grid halved(const Grid &grid, Phase phase, Spline spline)
{
    const Index last = spline == Spline::Cubic ? -1 : 0;
    return {0, 0, 2 * grid.cell, (grid.rows + last + odd(phase.row)) / 2 + 3,
            (grid.cols + last + odd(phase.col)) / 2 + 3};
}

Phase halved(Phase phase) { return {(phase.row - odd(phase.row)) / 2 - 1, (phase.col - odd(phase.col)) / 2 - 1}; }

Raster halved(const Raster &amounts, Phase phase)
{
    Raster nodes = Raster::unfilled(halved(amounts.grid(), phase));
    halve(amounts, phase, Spline::Cubic, nodes);
    return nodes;
}

template <class Cells> void halve(const Cells &amounts, Phase phase, Spline spline, Cells &nodes)
{
    using Real = RealOf<Cells>;
    const Index cols = nodes.cols();
    forEachRow<Real>(nodes.rows(), 2 * cols + 6, [&](Index row, Real *line) {
        const std::array<Real, 4> w = weightsOf<Real>(spline);
        combineRows<7>(amounts, 2 * row - 5 - odd(phase.row), {w[3], w[2], w[1], w[0], w[1], w[2], w[3]},
                       line + 5 + odd(phase.col));
        Real *out = nodes.row(row);
        PPKRIGE_SIMD
        for (Index col = 0; col < cols; ++col) {
            const Real *at = line + 2 * col + 3;
            out[col] = w[0] * at[0] + w[1] * (at[-1] + at[1]) + w[2] * (at[-2] + at[2]) + w[3] * (at[-3] + at[3]);
        }
    });
}

template <class Cells> void addDoubled(const Cells &nodes, Cells &cells, Phase phase, Spline spline, Onto onto)
{
    using Real = RealOf<Cells>;
    const Index cols = cells.cols();
    const Index shift = odd(phase.col);
    forEachRow<Real>(cells.rows(), cols + 4, [&](Index row, Real *line) {
        const std::array<Real, 4> w = weightsOf<Real>(spline);
        const Index fromEven = row + odd(phase.row);
        if (fromEven % 2 == 0)
            combineRows<3>(nodes, fromEven / 2, {w[2], w[0], w[2]}, line);
        else
            combineRows<4>(nodes, fromEven / 2, {w[3], w[1], w[1], w[3]}, line);
        const auto onNode = [&](Index k) { return w[2] * (line[k] + line[k + 2]) + w[0] * line[k + 1]; };
        const auto between = [&](Index k) {
            return w[3] * (line[k] + line[k + 3]) + w[1] * (line[k + 1] + line[k + 2]);
        };
        Real *out = cells.row(row);
        if (onto == Onto::Nothing)
            std::fill_n(out, cols, Real{0});
        if (shift == 1)
            out[0] += between(0);
        const Index pairs = (cols + shift) / 2;
        PPKRIGE_SIMD
        for (Index k = shift; k < pairs; ++k) {
            out[2 * k - shift] += onNode(k);
            out[2 * k + 1 - shift] += between(k);
        }
        if (2 * pairs - shift < cols)
            out[cols - 1] += onNode(pairs);
    });
}

template void halve(const Raster &, Phase, Spline, Raster &);
template void halve(const SingleRaster &, Phase, Spline, SingleRaster &);
template void addDoubled(const Raster &, Raster &, Phase, Spline, Onto);
template void addDoubled(const SingleRaster &, SingleRaster &, Phase, Spline, Onto);

Raster spreadToNeighbours(const Raster &amounts, double share)
{
    Raster spread = Raster::unfilled(amounts.grid());
    const Index cols = amounts.cols();
    forEachRow<double>(amounts.rows(), cols + 2, [&](Index row, double *line) {
        const std::array<double, 3> weights{share, 1 - 2 * share, share};
        combineRows(amounts, row - 1, weights, line + 1);
        double *out = spread.row(row);
        PPKRIGE_SIMD
        for (Index col = 0; col < cols; ++col)
            out[col] = weights[0] * (line[col] + line[col + 2]) + weights[1] * line[col + 1];
    });
    return spread;
}

} // namespace ppkrige
