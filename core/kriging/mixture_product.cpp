#include "mixture_product.h"

#include "cell_average.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Along one axis: the function that, taken at points, comes out as the term averaged over squares after the blur of
/// going from the cells to the lattice and back. It makes up for the variance and the fourth cumulant of both.
auto sharpened(double scale, double side, double cell, double spacing)
{
    const double variance = square(scale) / 2 + square(side) / 6 - (square(spacing) - square(cell));
    const double cumulant = (square(square(spacing)) - square(square(cell))) / 10 - square(square(side)) / 60;
    return [=](double lag) {
        const double x2 = square(lag) / variance;
        return scale / std::sqrt(2 * variance) * std::exp(-x2 / 2) *
               (1 + cumulant / (24 * square(variance)) * (square(x2) - 6 * x2 + 3));
    };
}

/// What is cut off is added at lag zero, so that no wave gets a negative variance.
std::vector<double> tapsOf(const std::function<double(double)> &shape, double weight, double cutAt, const Grid &lattice)
{
    const double peak = shape(0);
    std::vector<double> taps{peak};
    for (Index lag = 1; lag < std::max(lattice.rows, lattice.cols); ++lag) {
        const double value = shape(static_cast<double>(lag) * lattice.cell);
        if (value > cutAt * peak)
            taps.push_back(value);
        else if (value > 1e-3 * cutAt * peak)
            taps.front() += 2 * value;
        else
            break;
    }
    for (double &tap : taps)
        tap *= std::sqrt(weight);
    return taps;
}

} // namespace

MixtureProduct::MixtureProduct(const std::vector<Gaussian> &terms, double nugget, const Grid &grid, Phase phase)
    : MixtureProduct(terms, grid, grid.cell, rough, phase)
{
    m_nugget = nugget;
}

MixtureProduct::MixtureProduct(const std::vector<Gaussian> &terms, const Grid &grid, double side, Fidelity fidelity,
                               Phase phase)
    : m_levels{{phase, {}, {}, {}}}
{
    const auto latticeOf = [&](Index level) { return level == 0 ? grid : m_levels[level].amounts.grid(); };
    for (const auto &[weight, scale] : terms) {
        const double halvings = std::floor(std::log2(scale / (fidelity.nodesPerScale * grid.cell)));
        const auto level = static_cast<Index>(std::max(0.0, halvings));
        while (length(m_levels) <= level) {
            const Phase last = m_levels.back().phase;
            const Grid lattice = halved(latticeOf(length(m_levels) - 1), last, Spline::Quintic);
            m_levels.push_back({halved(last), {}, Raster::unfilled(lattice), Raster::unfilled(lattice)});
        }
        const Grid lattice = latticeOf(level);
        std::function<double(double)> shape = [side, scale = scale](double lag) {
            return intervalMean(lag, side, scale);
        };
        if (level > 0)
            shape = sharpened(scale, side, grid.cell, lattice.cell);
        m_levels[level].filter.add(tapsOf(shape, weight, fidelity.cutAt, lattice));
    }
}

void MixtureProduct::apply(const Raster &in, Raster &out, const Progress &progress)
{
    progress.check();
    m_levels.front().filter.apply(in, m_nugget, out, progress);
    for (std::size_t k = 1; k < m_levels.size(); ++k) {
        Level &level = m_levels[k];
        halve(k == 1 ? in : m_levels[k - 1].amounts, m_levels[k - 1].phase, Spline::Quintic, level.amounts);
        level.filter.apply(level.amounts, 0, level.field, progress);
    }
    for (std::size_t k = m_levels.size() - 1; k > 0; --k)
        addDoubled(m_levels[k].field, k == 1 ? out : m_levels[k - 1].field, m_levels[k - 1].phase, Spline::Quintic);
}

} // namespace ppkrige
