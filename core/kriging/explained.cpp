#include "explained.h"

#include "../tuning.h"
#include "cell_average.h"
#include "tile_system.h"

#include <cmath>
#include <map>
#include <mutex>
#include <optional>

namespace ppkrige {
namespace {

using Eigen::MatrixXd;

constexpr Index leavesPerTile = 8;

/// Merged ground stands for its parts far better under Gaussian terms than under a kernel with a cone or an edge.
/// About how much of the kernel's variance a lattice of this spacing cannot show: that of a second difference.
double varianceFinerThan(Index side, const Kernel &kernel)
{
    return std::abs(3 * kernel.atZero() - 4 * kernel.at(0, side) + kernel.at(0, 2 * side)) / 8;
}

/// The share of a cell's variance that stays unknown on a plane that is searched all over, with points at this density.
double shareNeverKnown(const std::vector<Gaussian> &terms, double cell, double density)
{
    double all = 0;
    double unknown = 0;
    for (const Gaussian &term : terms) {
        const double ofCell = term.weight * square(intervalMean(0, cell, term.scale));
        const double inCluster = density * pi * square(term.scale) * term.weight;
        all += ofCell;
        unknown += inCluster > 0 ? ofCell * std::log1p(inCluster) / inCluster : ofCell;
    }
    return unknown / all;
}

/// The larger the clusters, the further the detail at the edge of the survey carries into its gaps, unless the kernel
/// is rough enough to drown it. Where much stays unknown in any case, far ground matters less still.
Opening openingFor(const Prior &prior, const Exposure &exposure, double clusterSize)
{
    const Grid &grid = exposure.cells.grid();
    const double density = prior.groupIntensity() * exposure.cells.largest() / grid.cellArea();
    const bool moderate = clusterSize < tuning::moderateCluster;
    if (moderate && prior.isSmoothMixture() &&
        shareNeverKnown(prior.model->gaussians(), grid.cell, density) > tuning::neverKnown)
        return {1, 1};
    const Kernel kernel(*prior.model, prior.covariance, grid.cell, 1, 5);
    const bool rough = moderate && varianceFinerThan(2, kernel) > 0.1 * std::abs(kernel.atZero());
    return {1.4, 1.4 + (rough ? 0 : 0.8 * std::log10(std::max(1.0, clusterSize / 15)))};
}

/// The largest square whose data can be lumped at its centre: what the kernel has at finer scales must be small
/// beside both the whole kernel and the Poisson noise of the square.
Index leafFor(const Kernel &kernel, double mostShare, double pointsPerCell, const Grid &grid)
{
    const Index largest = std::max<Index>(1, std::max(grid.rows, grid.cols) / (2 * leavesPerTile));
    Index leaf = 1;
    for (Index side = 2; side <= largest; ++side) {
        const double fine = varianceFinerThan(side, kernel);
        // The middle cells of the smallest square are a quarter of its side off its centre.
        const double mostHidden = side == 2 ? 0.02 : 0.05;
        if (fine > mostShare * std::abs(kernel.atZero()) ||
            fine * pointsPerCell * static_cast<double>(side * side) > mostHidden)
            break;
        leaf = side;
    }
    return leaf;
}

class TileSolver {
public:
    TileSolver(const Exposure &exposure, const Prior &prior, const Kernel &target, const Progress &progress)
        : m_intensity(prior.groupIntensity()), m_grid(exposure.cells.grid()),
          m_clusterSize(prior.clusterSize() * exposure.cells.largest() / m_grid.cellArea()),
          m_leaf(leafOf(exposure, prior)),
          m_radius(static_cast<Index>(std::min(prior.model->range() / m_grid.cell + 2, 1e9))),
          m_pyramid(exposure, m_leaf, !prior.model->repels(), openingFor(prior, exposure, m_clusterSize), progress),
          m_data(summed(prior.kernelFor(m_grid, progress), !exposure.plots.empty()))
    {
        if (prior.model->repels() || prior.hasFineNoise())
            m_target.emplace(summed(target, !exposure.plots.empty()));
    }

    /// Tiles are a few leaves wide near data, and grow with the distance from it.
    std::vector<Block> tilesOver(const Block &block) const
    {
        return ppkrige::tilesOver(
            block, m_grid, m_leaf * leavesPerTile,
            [&](const Block &tile) { return m_pyramid.seenWithin(tile, m_radius); },
            [&](const Block &tile) { return m_pyramid.seenWithin(tile, tile.rows); });
    }

    void explain(const Block &tile, const Block &block, Raster &explained)
    {
        const Summary summary = m_pyramid.around(tile, m_radius);
        const TileSystem system{m_data, m_target ? *m_target : m_data, m_intensity};
        // The cluster size bounds the condition number.
        const auto solve = [&] { return system.explainSamples(tile, summary, m_clusterSize); };
        system.interpolate(remembered(tile, summary, solve), tile, block, explained);
    }

private:
    Index leafOf(const Exposure &exposure, const Prior &prior) const
    {
        const Index lags = std::max(m_grid.rows, m_grid.cols) / leavesPerTile + 3;
        const double mostShare = prior.isSmoothMixture() ? tuning::lumpedOfMixture : tuning::lumpedOfOthers;
        const Index leaf = leafFor(Kernel(*prior.model, prior.covariance, m_grid.cell, 1, lags), mostShare,
                                   prior.groupIntensity() * exposure.cells.largest(), m_grid);
        return prior.model->repels() ? (leaf + 1) / 2 : leaf;
    }

    PatchKernel summed(const Kernel &kernel, bool anyPlots) const
    {
        // Patches are no larger than their distance from the tile; one that stands for uneven ground can stick out.
        const auto span = [&](Index cells, Index lags) {
            return anyPlots ? 2 * cells + 2 : std::min(2 * cells + 2, lags + 4 * (m_radius + m_leaf) + 4);
        };
        return {kernel, span(m_grid.rows, kernel.table().rows()), span(m_grid.cols, kernel.table().cols())};
    }

    /// Inside a fully surveyed area, most tiles see the same as many others.
    template <class Solve> MatrixXd remembered(const Block &tile, const Summary &summary, Solve compute)
    {
        std::vector<float> key{static_cast<float>(tile.rows), static_cast<float>(tile.cols)};
        for (const auto &[block, exposure] : summary.patches) {
            for (const Index value : {block.row - tile.row, block.col - tile.col, block.rows, block.cols})
                key.push_back(static_cast<float>(value));
            key.push_back(static_cast<float>(exposure));
        }
        for (const Index start : summary.starts)
            key.push_back(static_cast<float>(start));
        {
            const std::lock_guard<std::mutex> guard(m_lock);
            if (const auto found = m_solved.find(key); found != m_solved.end())
                return found->second;
        }
        MatrixXd result = compute();
        const std::lock_guard<std::mutex> guard(m_lock);
        constexpr std::size_t mostRemembered = 2000;
        if (m_solved.size() >= mostRemembered)
            m_solved.clear();
        m_solved.emplace(std::move(key), result);
        return result;
    }

    double m_intensity;
    Grid m_grid;
    double m_clusterSize;
    Index m_leaf;
    Index m_radius;
    ExposurePyramid m_pyramid;
    PatchKernel m_data;
    std::optional<PatchKernel> m_target;
    std::mutex m_lock;
    std::map<std::vector<float>, MatrixXd> m_solved;
};

} // namespace

Raster explainedVariance(const Exposure &exposure, const Prior &prior, const Kernel &target, const Block &block,
                         const Progress &progress)
{
    Raster explained(exposure.cells.grid().part(block));
    if (target.absoluteSum() == 0)
        return explained;
    TileSolver solver(exposure, prior, target, progress);
    const std::vector<Block> tiles = solver.tilesOver(block);
    forEachTask(length(tiles), progress, [&](Index index) { solver.explain(tiles[index], block, explained); });
    return explained;
}

} // namespace ppkrige
