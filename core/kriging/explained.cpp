#include "explained.h"

#include "patch_kernel.h"
#include "pyramid.h"

#include <Eigen/Cholesky>

#include <cmath>
#include <map>
#include <mutex>
#include <optional>

namespace ppkrige {
namespace {

using Eigen::MatrixXd;

constexpr Index leavesPerTile = 8;
constexpr Index samplesPerTile = 13;

/// About how much of the kernel's variance a lattice of this spacing cannot show: that of a second difference.
double varianceFinerThan(Index side, const Kernel &kernel)
{
    return std::abs(3 * kernel.atZero() - 4 * kernel.at(0, side) + kernel.at(0, 2 * side)) / 8;
}

/// The larger the clusters, the further the detail at the edge of the survey carries into its gaps, unless the
/// kernel is rough enough to drown it.
double edgeCareFor(const Prior &prior, double cell, double clusterSize)
{
    const Kernel kernel(*prior.model, prior.covariance, cell, 1, 5);
    const bool rough = varianceFinerThan(2, kernel) > 0.1 * std::abs(kernel.atZero()) && clusterSize < 3000;
    return rough ? 0 : 0.8 * std::log10(std::max(1.0, clusterSize / 15));
}

/// The largest square whose data can be lumped at its centre: what the kernel has at finer scales must be small
/// beside both the whole kernel and the Poisson noise of the square.
Index leafFor(const Kernel &kernel, double pointsPerCell, const Grid &grid)
{
    const Index largest = std::max<Index>(1, std::max(grid.rows, grid.cols) / (2 * leavesPerTile));
    Index leaf = 1;
    for (Index side = 2; side <= largest; ++side) {
        const double fine = varianceFinerThan(side, kernel);
        if (fine > 0.01 * std::abs(kernel.atZero()) || fine * pointsPerCell * static_cast<double>(side * side) > 0.05)
            break;
        leaf = side;
    }
    return leaf;
}

/// Along one side of a tile: the cells that are solved for, and the cubics through them.
struct Axis {
    explicit Axis(Index cells)
        : samples(std::min(cells, samplesPerTile)), weights(MatrixXd::Zero(cells, length(samples)))
    {
        const Index count = length(samples);
        for (Index k = 1; k < count; ++k)
            samples[k] = (k * (cells - 1) + (count - 1) / 2) / (count - 1);
        const Index order = std::min<Index>(4, count);
        for (Index cell = 0; cell < cells; ++cell) {
            const Index next = std::upper_bound(samples.begin(), samples.end(), cell) - samples.begin();
            const Index first = std::clamp<Index>(next - order / 2, 0, count - order);
            for (Index k = first; k < first + order; ++k) {
                weights(cell, k) = 1;
                for (Index other = first; other < first + order; ++other)
                    if (other != k)
                        weights(cell, k) *= static_cast<double>(cell - samples[other]) /
                                            static_cast<double>(samples[k] - samples[other]);
            }
        }
    }

    std::vector<Index> samples;
    MatrixXd weights;
};

/// t' system⁻¹ t for each row t of the targets. Only the system's lower triangle is read.
template <class Real> Eigen::VectorXd quadraticForms(const MatrixXd &system, const MatrixXd &targets)
{
    using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
    // The offsets are too small to matter, but keep the products of far pairs from being subnormal, and slow.
    Matrix matrix = (system.array() + 1e-10).cast<Real>();
    Matrix solved = (targets.array() + 1e-10 * targets.lpNorm<Eigen::Infinity>()).cast<Real>();
    Eigen::LLT<Matrix> factor(matrix);
    // Near the bound of repulsion, patches that overlap can just cross it.
    for (int doubling = 0; factor.info() != Eigen::Success; ++doubling) {
        if (doubling > 60)
            throw std::runtime_error("the covariance of a tile is not positive definite");
        matrix.diagonal().array() += static_cast<Real>(std::ldexp(spectrumFloor, doubling));
        factor.compute(matrix);
    }
    factor.matrixU().template solveInPlace<Eigen::OnTheRight>(solved);
    return solved.template cast<double>().rowwise().squaredNorm();
}

class TileSolver {
public:
    TileSolver(const Exposure &exposure, const Prior &prior, const Kernel &target, const Progress &progress)
        : m_intensity(prior.groupIntensity()), m_grid(exposure.cells.grid()),
          m_clusterSize(prior.clusterSize() * exposure.cells.largest() / m_grid.cellArea()),
          m_leaf(leafOf(exposure, prior)),
          m_radius(static_cast<Index>(std::min(prior.model->range() / m_grid.cell + 2, 1e9))),
          m_pyramid(exposure, m_leaf, !prior.model->repels(), edgeCareFor(prior, m_grid.cell, m_clusterSize), progress),
          m_data(summed(prior.kernelFor(m_grid, progress), !exposure.plots.empty()))
    {
        if (prior.model->repels())
            m_target.emplace(summed(target, !exposure.plots.empty()));
    }

    /// Tiles are a few leaves wide near data, and grow with the distance from it.
    std::vector<Block> tilesOver(const Block &block) const
    {
        Index side = m_leaf * leavesPerTile;
        while (side < std::max(m_grid.rows, m_grid.cols))
            side *= 2;
        std::vector<Block> tiles;
        for (std::vector<Block> open{{0, 0, side, side}}; !open.empty();) {
            const Block tile = open.back();
            open.pop_back();
            if (tile.intersected(block).empty() || !m_pyramid.seenWithin(tile, m_radius))
                continue;
            const Index half = tile.rows / 2;
            if (tile.rows == m_leaf * leavesPerTile || !m_pyramid.seenWithin(tile, tile.rows))
                tiles.push_back(tile.intersected(m_grid.whole()));
            else
                for (Index quarter = 0; quarter < 4; ++quarter)
                    open.push_back({tile.row + quarter / 2 * half, tile.col + quarter % 2 * half, half, half});
        }
        return tiles;
    }

    MatrixXd explain(const Block &tile)
    {
        const Axis down(tile.rows);
        const Axis across(tile.cols);
        const Summary summary = m_pyramid.around(tile, m_radius);
        const MatrixXd samples = remembered(tile, summary, [&] { return solve(tile, summary, down, across); });
        // What is left grows about exponentially into a gap, so its logarithm is the smoother.
        const double ceiling = std::max(target().cells().atZero(), samples.maxCoeff()) * (1 + 1e-9);
        const MatrixXd left = down.weights * (ceiling - samples.array()).log().matrix() * across.weights.transpose();
        return (ceiling - left.array().exp()).max(0);
    }

private:
    Index leafOf(const Exposure &exposure, const Prior &prior) const
    {
        const Index lags = std::max(m_grid.rows, m_grid.cols) / leavesPerTile + 3;
        const Index leaf = leafFor(Kernel(*prior.model, prior.covariance, m_grid.cell, 1, lags),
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

    const PatchKernel &target() const { return m_target ? *m_target : m_data; }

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

    MatrixXd solve(const Block &tile, const Summary &summary, const Axis &down, const Axis &across) const
    {
        // Each observation is a count over the root of its expectation, which makes the Poisson term the identity.
        const Index size = summary.size();
        std::vector<Index> owners(summary.patches.size());
        std::vector<double> weights(summary.patches.size());
        for (Index owner = 0; owner < size; ++owner) {
            double total = 0;
            for (Index k = summary.starts[owner]; k < summary.starts[owner + 1]; ++k)
                total += summary.patches[k].exposure;
            for (Index k = summary.starts[owner]; k < summary.starts[owner + 1]; ++k) {
                owners[k] = owner;
                weights[k] = summary.patches[k].exposure * std::sqrt(m_intensity / total);
            }
        }
        if (size == 0)
            return MatrixXd::Zero(length(down.samples), length(across.samples));
        MatrixXd system = MatrixXd::Identity(size, size);
        MatrixXd targets = MatrixXd::Zero(length(down.samples) * length(across.samples), size);
        for (Index k = 0; k < length(owners); ++k) {
            const Block &block = summary.patches[k].block;
            for (Index other = summary.starts[owners[k]]; other < length(owners); ++other)
                system(owners[other], owners[k]) +=
                    weights[k] * weights[other] * m_data.mean(block, summary.patches[other].block);
            double *sample = targets.col(owners[k]).data();
            for (const Index col : across.samples)
                for (const Index row : down.samples)
                    *sample++ += weights[k] * target().meanAt(block, tile.row + row, tile.col + col);
        }
        // The cluster size bounds the condition number.
        const Eigen::VectorXd forms =
            m_clusterSize < 2000 ? quadraticForms<float>(system, targets) : quadraticForms<double>(system, targets);
        return forms.reshaped(length(down.samples), length(across.samples));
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
    forEachTask(length(tiles), progress, [&](Index index) {
        const Block &tile = tiles[index];
        const MatrixXd values = solver.explain(tile);
        const Block shared = tile.intersected(block);
        for (Index row = shared.row; row < shared.endRow(); ++row)
            for (Index col = shared.col; col < shared.endCol(); ++col)
                explained(row - block.row, col - block.col) = values(row - tile.row, col - tile.col);
    });
    return explained;
}

} // namespace ppkrige
