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
{
    m_levels.push_back({grid, phase});
    for (const auto &[weight, scale] : terms) {
        const double halvings = std::floor(std::log2(scale / (fidelity.nodesPerScale * grid.cell)));
        const auto level = static_cast<Index>(std::max(0.0, halvings));
        while (length(m_levels) <= level) {
            const Level &last = m_levels.back();
            m_levels.push_back({halved(last.lattice, last.phase, Spline::Quintic), halved(last.phase)});
        }
        const Grid &lattice = m_levels[level].lattice;
        std::function<double(double)> shape = [side, scale = scale](double lag) {
            return intervalMean(lag, side, scale);
        };
        if (level > 0)
            shape = sharpened(scale, side, grid.cell, lattice.cell);
        m_levels[level].filter.add(tapsOf(shape, weight, fidelity.cutAt, lattice));
    }
}

template <class Cells> void MixtureProduct::apply(const Cells &in, Cells &out, const Progress &progress)
{
    progress.check();
    applyFrom(0, in, m_nugget, out, progress);
}

template <class Cells>
void MixtureProduct::applyFrom(std::size_t level, const Cells &in, double nugget, Cells &out, const Progress &progress)
{
    const Level &own = m_levels[level];
    const bool isLast = level + 1 == m_levels.size();
    const bool isFiltered = isLast || nugget != 0 || !own.filter.empty();
    if (isFiltered)
        own.filter.apply(in, nugget, out, progress);
    if (isLast)
        return;
    auto &next = std::get<Room<Cells>>(m_levels[level + 1].rooms);
    if (const Grid &lattice = m_levels[level + 1].lattice; next.field.size() == 0)
        next = {Cells::unfilled(lattice), Cells::unfilled(lattice)};
    halve(in, own.phase, Spline::Quintic, next.amounts);
    applyFrom(level + 1, next.amounts, 0, next.field, progress);
    addDoubled(next.field, out, own.phase, Spline::Quintic, isFiltered ? Onto::Values : Onto::Nothing);
}

template void MixtureProduct::apply(const Raster &, Raster &, const Progress &);
template void MixtureProduct::apply(const SingleRaster &, SingleRaster &, const Progress &);

} // namespace ppkrige
