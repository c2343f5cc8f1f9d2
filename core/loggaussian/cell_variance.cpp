#include "cell_variance.h"

#include "../correlation/families.h"
#include "../kriging/tile_system.h"
#include "../tuning.h"

namespace ppkrige {
namespace {

constexpr Index patchesPerTile = 8;

PatchKernel patchKernelOf(const std::vector<Gaussian> &terms, const Grid &grid, const Progress &progress)
{
    // A patch that stands for uneven ground can stick out of the grid.
    return {Kernel(MixtureModel(terms), Covariance::CellAverage, grid.cell, 2 * grid.rows, 2 * grid.cols, 1, progress),
            2 * grid.rows + 2, 2 * grid.cols + 2};
}

double varianceWithin(Index side, const std::vector<Gaussian> &terms, double cell)
{
    const auto ofMean = [&](Index cells) {
        return varianceOfCell(MixtureModel(terms), static_cast<double>(cells) * cell);
    };
    return std::max(ofMean(1) - ofMean(side), 1e-12);
}

} // namespace

Raster cellVariance(const Exposure &expected, const LatentField &field, double finestScale, const Block &block,
                    const Progress &progress)
{
    const Grid &grid = expected.cells.grid();
    const std::vector<Gaussian> terms = field.gaussiansOn(grid.cell);
    const std::vector<Gaussian> shown = finestScale > 0 ? field.gaussians(finestScale) : terms;
    Raster variance(grid.part(block));
    if (shown.empty())
        return variance;
    const PatchKernel data = patchKernelOf(terms, grid, progress);
    std::optional<PatchKernel> smoother;
    if (shown.size() < terms.size())
        smoother = patchKernelOf(shown, grid, progress);
    const TileSystem system{data, smoother ? *smoother : data, 1};

    ExposurePyramid pyramid(expected, 1, false, {}, progress);
    pyramid.keepLightSquaresWhole(
        [&](Index side) { return tuning::mostHidden / varianceWithin(side, terms, grid.cell); });
    const std::vector<Block> tiles = tilesOver(
        block, grid, patchesPerTile, [](const Block &) { return true; },
        [&](const Block &tile) { return pyramid.heavyWithin(tile, tile.rows / patchesPerTile, tile.rows / 4); });
    // The heaviest patches hold about a tenth of the points.
    const double condition = 0.1 * expected.cells.sum() * data.cells().atZero();
    forEachTask(length(tiles), progress, [&](Index index) {
        const Block &tile = tiles[index];
        const Summary summary = pyramid.around(tile, grid.rows + grid.cols);
        system.interpolate(system.explainSamples(tile, summary, condition), tile, block, variance);
    });
    variance.assign([&](Index cell) { return std::max(0.0, system.target.cells().atZero() - variance[cell]); });
    return variance;
}

} // namespace ppkrige
