#include "latent_covariance.h"

#include "../correlation/families.h"

#include <cmath>

namespace ppkrige {
namespace {

/// With this many nodes to a term's scale, the lattice moves its covariance by under a hundredth.
constexpr double fewestNodesPerScale = 2.5;

/// The term that comes out as `term` after cell averaging, and the blur of going to the lattice and back.
Gaussian sharpened(const Gaussian &term, double cell, double spacing)
{
    const double squared = square(term.scale) + square(cell) / 3 - 4 * (square(spacing) - square(cell)) / 3;
    return {term.weight * square(term.scale) / squared, std::sqrt(squared)};
}

} // namespace

LatentCovariance::LatentCovariance(const std::vector<Gaussian> &terms, double nugget, const Grid &grid, Phase phase)
    : m_nugget(nugget), m_phase(phase)
{
    std::vector<std::vector<Gaussian>> byLevel;
    for (const Gaussian &term : terms) {
        const double halvings = std::floor(std::log2(term.scale / (fewestNodesPerScale * grid.cell)));
        const auto level = static_cast<std::size_t>(std::max(0.0, halvings));
        byLevel.resize(std::max(byLevel.size(), level + 1));
        byLevel[level].push_back(
            level == 0 ? term : sharpened(term, grid.cell, std::ldexp(grid.cell, static_cast<int>(level))));
    }
    Grid lattice = grid;
    for (const std::vector<Gaussian> &own : byLevel) {
        const Covariance covariance = m_levels.empty() ? Covariance::CellAverage : Covariance::CellCentre;
        m_levels.push_back(own.empty() ? nullptr
                                       : std::make_unique<Convolution>(Kernel(MixtureModel(own), covariance,
                                                                              lattice.cell, lattice.rows, lattice.cols),
                                                                       lattice.rows, lattice.cols));
        lattice = halved(lattice, phase);
        phase = halved(phase);
    }
}

void LatentCovariance::applyAt(std::size_t level, Phase phase, const Raster &in, Raster &out, const Progress &progress)
{
    if (level < m_levels.size() && m_levels[level])
        m_levels[level]->apply(in, 1, out, progress);
    else
        out.assign([](Index) { return 0.0; });
    if (level + 1 >= m_levels.size())
        return;
    const Raster amounts = halved(in, phase);
    Raster field(amounts.grid());
    applyAt(level + 1, halved(phase), amounts, field, progress);
    addDoubled(field, out, phase);
}

void LatentCovariance::apply(const Raster &in, Raster &out, const Progress &progress)
{
    progress.check();
    applyAt(0, m_phase, in, out, progress);
    if (m_nugget > 0)
        out.assign([&](Index cell) { return out[cell] + m_nugget * in[cell]; });
}

} // namespace ppkrige
