#include "coarse_cells.h"

#include <cmath>
#include <map>

namespace ppkrige {
namespace {

/// The squares that the cubics reach on each side.
constexpr Index margin = 2;

Index floorOf(Index number, Index divisor) { return number / divisor - (number % divisor < 0 ? 1 : 0); }

} // namespace

double CoarseCells::Stencil::of(const double *values, Index stride) const
{
    values += first * stride;
    return weights[0] * values[0] + weights[1] * values[stride] + weights[2] * values[2 * stride] +
           weights[3] * values[3 * stride];
}

CoarseCells::CoarseCells(const Grid &fine, Phase phase, Index factor)
    : m_fine(fine), m_factor(factor), m_phase{floorOf(phase.row, factor) - margin, floorOf(phase.col, factor) - margin}
{
    const auto layOut = [&](Index before, Index cells, std::vector<Stencil> &linear, std::vector<Stencil> &cubic) {
        for (Index cell = before; cell < before + cells; ++cell) {
            const double position = (static_cast<double>(cell) + 0.5) / static_cast<double>(factor) - 0.5;
            const double t = position - std::floor(position);
            const Index first = static_cast<Index>(position) - 1;
            linear.push_back({first, {0, 1 - t, t, 0}});
            cubic.push_back({first,
                             {-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2, -(t + 1) * t * (t - 2) / 2,
                              (t + 1) * t * (t - 1) / 6}});
        }
        return (before + cells - 1) / factor + 1 + margin;
    };
    const Index above = phase.row - m_phase.row * factor;
    const Index beside = phase.col - m_phase.col * factor;
    const Grid corner = fine.part({-above, -beside, 1, 1});
    m_coarse = {corner.left, corner.top, fine.cell * static_cast<double>(factor),
                layOut(above, fine.rows, m_linear.down, m_cubic.down),
                layOut(beside, fine.cols, m_linear.across, m_cubic.across)};
}

Raster CoarseCells::gather(const Raster &fine, const Stencils &stencils) const
{
    Raster sums(m_coarse);
    forEachRun(sums.rows(), m_factor * fine.cols(), {}, [&](Index begin, Index end) {
        std::vector<double> line(fine.cols());
        for (Index square = begin; square < end; ++square) {
            std::fill(line.begin(), line.end(), 0.0);
            const auto endsAbove = [&](const Stencil &stencil) { return stencil.first + 3 < square; };
            const auto &down = stencils.down;
            for (Index row = std::partition_point(down.begin(), down.end(), endsAbove) - down.begin();
                 row < fine.rows() && down[row].first <= square; ++row) {
                const double weight = down[row].weights[square - down[row].first];
                std::transform(line.begin(), line.end(), fine.row(row), line.begin(),
                               [weight](double sum, double amount) { return sum + weight * amount; });
            }
            double *out = sums.row(square);
            for (Index col = 0; col < fine.cols(); ++col)
                for (Index k = 0; k < 4; ++k)
                    out[stencils.across[col].first + k] += stencils.across[col].weights[k] * line[col];
        }
    });
    return sums;
}

Observations CoarseCells::merge(const Observations &fine) const
{
    Observations coarse{gather(fine.counts, m_linear), {gather(fine.exposure.cells, m_linear), {}}, {}};
    for (const BinnedPlot &plot : fine.exposure.plots) {
        std::map<std::pair<Index, Index>, double> sums;
        for (const auto &[row, col, exposure] : plot.parts) {
            const Stencil &down = m_linear.down[row];
            const Stencil &across = m_linear.across[col];
            for (const Index i : {1, 2})
                for (const Index j : {1, 2})
                    if (const double part = exposure * down.weights[i] * across.weights[j]; part > 0)
                        sums[{down.first + i, across.first + j}] += part;
        }
        BinnedPlot &merged = coarse.exposure.plots.emplace_back(BinnedPlot{{}, plot.count, {}});
        for (const auto &[square, exposure] : sums)
            merged.add({square.first, square.second, exposure});
    }
    return coarse;
}

Raster CoarseCells::interpolate(const Raster &coarse) const
{
    Raster fine = Raster::unfilled(m_fine);
    forEachRun(fine.rows(), fine.cols(), {}, [&](Index begin, Index end) {
        std::vector<double> line(coarse.cols());
        for (Index row = begin; row < end; ++row) {
            const Stencil down = m_cubic.down[row];
            for (Index col = 0; col < coarse.cols(); ++col)
                line[col] = down.of(coarse.begin() + col, coarse.cols());
            std::transform(m_cubic.across.begin(), m_cubic.across.end(), fine.row(row),
                           [&](const Stencil &stencil) { return stencil.of(line.data(), 1); });
        }
    });
    return fine;
}

} // namespace ppkrige
