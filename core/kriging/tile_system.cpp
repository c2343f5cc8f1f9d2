#include "tile_system.h"

#include <cmath>

namespace ppkrige {
namespace {

using Eigen::MatrixXd;

constexpr Index samplesPerTile = 13;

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

} // namespace

std::vector<Block> tilesOver(const Block &block, const Grid &grid, Index smallest,
                             const std::function<bool(const Block &)> &wanted,
                             const std::function<bool(const Block &)> &detailed)
{
    Index side = smallest;
    while (side < std::max(grid.rows, grid.cols))
        side *= 2;
    std::vector<Block> tiles;
    for (std::vector<Block> open{{0, 0, side, side}}; !open.empty();) {
        const Block tile = open.back();
        open.pop_back();
        if (tile.intersected(block).empty() || !wanted(tile))
            continue;
        const Index half = tile.rows / 2;
        if (tile.rows == smallest || !detailed(tile))
            tiles.push_back(tile.intersected(grid.whole()));
        else
            for (Index quarter = 0; quarter < 4; ++quarter)
                open.push_back({tile.row + quarter / 2 * half, tile.col + quarter % 2 * half, half, half});
    }
    return tiles;
}

MatrixXd TileSystem::explainSamples(const Block &tile, const Summary &summary, double condition) const
{
    const Axis down(tile.rows);
    const Axis across(tile.cols);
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
            const auto &[block, exposure] = summary.patches[k];
            weights[k] = exposure / static_cast<double>(block.rows * block.cols) * std::sqrt(intensity / total);
        }
    }
    if (size == 0)
        return MatrixXd::Zero(length(down.samples), length(across.samples));
    MatrixXd system = MatrixXd::Zero(size, size);
    system.diagonal().setOnes();
    MatrixXd targets = MatrixXd::Zero(length(down.samples) * length(across.samples), size);
    for (Index k = 0; k < length(owners); ++k) {
        const Block block = summary.patches[k].block;
        const double weight = weights[k];
        double *column = system.col(owners[k]).data();
        for (Index other = summary.starts[owners[k]]; other < length(owners); ++other)
            column[owners[other]] += weight * weights[other] * data.sum(block, summary.patches[other].block);
        double *sample = targets.col(owners[k]).data();
        for (const Index col : across.samples)
            for (const Index row : down.samples)
                *sample++ += weight * target.sum(block, {tile.row + row, tile.col + col, 1, 1});
    }
    const Eigen::VectorXd forms = quadraticForms(system, targets, condition);
    return forms.reshaped(length(down.samples), length(across.samples));
}

void TileSystem::interpolate(const MatrixXd &samples, const Block &tile, const Block &block, Raster &explained) const
{
    // What is left grows about exponentially into a gap, so its logarithm is the smoother.
    const double ceiling = std::max(target.cells().atZero(), samples.maxCoeff()) * (1 + 1e-9);
    const MatrixXd left =
        Axis(tile.rows).weights * (ceiling - samples.array()).log().matrix() * Axis(tile.cols).weights.transpose();
    const MatrixXd values = (ceiling - left.array().exp()).max(0);
    const Block shared = tile.intersected(block);
    for (Index row = shared.row; row < shared.endRow(); ++row)
        for (Index col = shared.col; col < shared.endCol(); ++col)
            explained(row - block.row, col - block.col) = values(row - tile.row, col - tile.col);
}

} // namespace ppkrige
