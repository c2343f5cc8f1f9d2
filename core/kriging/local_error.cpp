#include "local_error.h"

#include "convolution.h"

namespace ppkrige {
namespace {

// Each level looks this many of its own cells past the target, and its cells are this many times the last level's.
constexpr Index marginCells = 16;
constexpr Index coarsening = 4;

/// The cells `factor` times as wide that cover a block.
Block coarser(const Block &block, Index factor)
{
    const Index row = block.row / factor;
    const Index col = block.col / factor;
    return {row, col, (block.endRow() + factor - 1) / factor - row, (block.endCol() + factor - 1) / factor - col};
}

Block finer(const Block &block, Index factor)
{
    return {block.row * factor, block.col * factor, block.rows * factor, block.cols * factor};
}

} // namespace

LocalError::LocalError(const Exposure &exposure, Prior prior, const Progress &progress)
    : m_exposure(exposure), m_prior(std::move(prior))
{
    if (m_prior.covariance == Covariance::Diagonal)
        m_prior.covariance = Covariance::CellAverage;
    const Grid &grid = exposure.cells.grid();
    const double needed = std::min(m_prior.model->range(), grid.bounds().longerSide()) / grid.cell;
    m_levels.push_back({1, {}, m_prior.signalKernelFor(grid, progress)});
    // Merged cells are far apart, and only the mean over them is a fair covariance.
    const Prior averaged{m_prior.model, Covariance::CellAverage, m_prior.intensity, m_prior.dispersion};
    while (static_cast<double>(m_levels.back().factor * marginCells) < needed) {
        Exposure merged = (m_levels.size() == 1 ? exposure : m_levels.back().merged).merged(coarsening);
        Kernel kernel = averaged.signalKernelFor(merged.cells.grid(), progress);
        m_levels.push_back({m_levels.back().factor * coarsening, std::move(merged), std::move(kernel)});
    }
}

double LocalError::solveOn(const Level &level, const Block &ground, const Raster &weights,
                           const Progress &progress) const
{
    const Exposure &whole = level.factor == 1 ? m_exposure : level.merged;
    const Exposure local = whole.part(ground);
    const Grid &grid = local.cells.grid();
    const Block at = m_exposure.cells.grid().blockOf(weights.grid());
    Raster target(grid);
    for (Index row = 0; row < at.rows; ++row)
        for (Index col = 0; col < at.cols; ++col)
            target((at.row + row) / level.factor - ground.row, (at.col + col) / level.factor - ground.col) +=
                weights(row, col);

    // The weights of a contrast can cancel in merged cells.
    if (local.cells.largest() <= 0 || target.largest() <= 1e-9 * weights.largest())
        return square(m_prior.intensity) * dot(target, convolve(level.kernel, target, progress));
    // The solution is the share of a cell's expected count that the target adds, as far as that shows in the data.
    const double strength = m_prior.clusterSize() * target.largest() / grid.cellArea();
    const double typical = std::min(strength, target.largest() / local.cells.largest());
    const bool large = level.factor == 1 && grid.size() > 100000 && !m_prior.model->repels();
    Solver solver =
        large ? Solver(local, m_prior, progress) : Solver(local, level.kernel, m_prior.groupIntensity(), progress);
    return std::max(0.0, m_prior.dispersion * m_prior.intensity *
                             dot(target, solver.solve(target, Mean::Known, 1e-3 * typical, progress)));
}

double LocalError::of(const Raster &weights, const Progress &progress) const
{
    if (m_levels.front().kernel.atZero() <= 0 || weights.largest() <= 0)
        return 0;
    const Block target = m_exposure.cells.grid().blockOf(weights.grid());
    double error = 0;
    Block inner;
    for (const Level &level : m_levels) {
        const Block whole = coarser(m_exposure.cells.grid().whole(), level.factor);
        // Whole cells of the next level, so that it can look at exactly the same ground.
        const Block around = coarser(target, level.factor).grown(marginCells).intersected(whole);
        const Block next = coarser(around, coarsening);
        const Block ground = finer(next, coarsening).intersected(whole);
        if (level.factor == 1) {
            error = solveOn(level, ground, weights, progress);
        } else if (ground.rows > inner.rows || ground.cols > inner.cols) {
            // Further ground acts only through the model's wider scales, so coarse cells tell what it adds.
            const double near = solveOn(level, inner, weights, progress);
            const double gain = std::max(0.0, near - solveOn(level, ground, weights, progress));
            error -= near > error ? gain * error / near : gain;
        }
        inner = next;
    }
    return error;
}

} // namespace ppkrige
