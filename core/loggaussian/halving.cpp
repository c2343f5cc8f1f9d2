#include "halving.h"

#include <array>

namespace ppkrige {
namespace {

/// Counting from the even cell at or before the first, node k stands on cell 2k - 2. These are its weights on the
/// cells from 2k - 4.
constexpr std::array<double, 5> spline{0.125, 0.5, 0.75, 0.5, 0.125};

Index odd(Index number) { return number % 2 == 0 ? 0 : 1; }

void addRow(const Raster &from, Index row, double factor, double *to)
{
    if (row < 0 || row >= from.rows())
        return;
    const double *values = from.row(row);
    for (Index col = 0, cols = from.cols(); col < cols; ++col)
        to[col] += factor * values[col];
}

} // namespace

Grid halved(const Grid &grid, Phase phase)
{
    return {0, 0, 2 * grid.cell, (grid.rows - 1 + odd(phase.row)) / 2 + 3, (grid.cols - 1 + odd(phase.col)) / 2 + 3};
}

Phase halved(Phase phase) { return {(phase.row - odd(phase.row)) / 2 - 1, (phase.col - odd(phase.col)) / 2 - 1}; }

Raster halved(const Raster &amounts, Phase phase)
{
    const Grid &fine = amounts.grid();
    Raster nodes(halved(fine, phase));
    forEachRun(nodes.rows(), fine.cols, {}, [&](Index begin, Index end) {
        std::vector<double> line(2 * nodes.cols() + 3);
        for (Index row = begin; row < end; ++row) {
            std::fill(line.begin(), line.end(), 0.0);
            for (Index tap = 0; tap < length(spline); ++tap)
                addRow(amounts, 2 * row - 4 + tap - odd(phase.row), spline[tap], &line[4 + odd(phase.col)]);
            double *out = nodes.row(row);
            for (Index col = 0; col < nodes.cols(); ++col) {
                const double *at = &line[2 * col];
                out[col] = spline[0] * (at[0] + at[4]) + spline[1] * (at[1] + at[3]) + spline[2] * at[2];
            }
        }
    });
    return nodes;
}

void addDoubled(const Raster &nodes, Raster &cells, Phase phase)
{
    const Index cols = cells.cols();
    const Index shift = odd(phase.col);
    forEachRun(cells.rows(), cols, {}, [&](Index begin, Index end) {
        std::vector<double> line(nodes.cols());
        for (Index row = begin; row < end; ++row) {
            std::fill(line.begin(), line.end(), 0.0);
            const Index fromEven = row + odd(phase.row);
            for (Index tap = fromEven % 2; tap < length(spline); tap += 2)
                addRow(nodes, (fromEven + 4 - tap) / 2, spline[tap], line.data());
            double *out = cells.row(row);
            for (Index k = shift; 2 * k - shift < cols; ++k)
                out[2 * k - shift] += spline[0] * (line[k] + line[k + 2]) + spline[2] * line[k + 1];
            for (Index k = 0; 2 * k + 1 - shift < cols; ++k)
                out[2 * k + 1 - shift] += spline[1] * (line[k + 1] + line[k + 2]);
        }
    });
}

Raster spreadToNeighbours(const Raster &amounts, double share)
{
    Raster spread(amounts.grid());
    const Index cols = amounts.cols();
    const double kept = 1 - 2 * share;
    forEachRun(amounts.rows(), cols, {}, [&](Index begin, Index end) {
        std::vector<double> line(cols + 2);
        for (Index row = begin; row < end; ++row) {
            std::fill(line.begin(), line.end(), 0.0);
            for (const Index step : {-1, 0, 1})
                addRow(amounts, row + step, step == 0 ? kept : share, &line[1]);
            double *out = spread.row(row);
            for (Index col = 0; col < cols; ++col)
                out[col] = share * (line[col] + line[col + 2]) + kept * line[col + 1];
        }
    });
    return spread;
}

} // namespace ppkrige
