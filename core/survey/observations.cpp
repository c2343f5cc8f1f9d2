#include "observations.h"

#include "barrier_grid.h"
#include "coverage.h"
#include "merged_cells.h"

#include <cmath>

namespace ppkrige {
namespace {

double weightAt(const Raster &weight, Index cell)
{
    if (weight.empty())
        return 1;
    return weight[cell] > 0 ? weight[cell] : 0;
}

/// A point on the window's edge can fall in a cell that the window only touches. It belongs to the next one.
Index cellOf(const Point &point, const Raster &searched)
{
    const Grid &grid = searched.grid();
    const double nudge = 1e-3 * grid.cell;
    for (const double dy : {0.0, nudge, -nudge})
        for (const double dx : {0.0, -nudge, nudge}) {
            const Index cell = grid.rowOf(point.y + dy) * grid.cols + grid.colOf(point.x + dx);
            if (searched[cell] > 0)
                return cell;
        }
    const Block around = Block{grid.rowOf(point.y), grid.colOf(point.x), 1, 1}.grown(1).intersected(grid.whole());
    for (Index row = around.row; row < around.endRow(); ++row)
        for (Index col = around.col; col < around.endCol(); ++col)
            if (searched(row, col) > 0)
                return row * grid.cols + col;
    return -1;
}

void binPoints(const Survey &survey, const Raster &weight, const BarrierGrid *barriers, Observations &binned,
               const Progress &progress)
{
    const Grid &grid = binned.grid();
    Raster searched = coverage(survey.locatedGround(), grid, progress);
    // Rounding can put a point on the window's edge just past the grid.
    const Box reach = grid.bounds().grown(1e-3 * grid.cell);
    const PointPattern &points = survey.points;
    std::vector<Index> cells(points.size());
    forEachRun(length(points), 4, progress.silent(), [&](Index begin, Index end) {
        for (Index k = begin; k < end; ++k)
            cells[k] = reach.contains(points[k]) ? cellOf(points[k], searched) : -1;
    });
    for (Index k = 0; k < length(points); ++k) {
        const Index cell =
            cells[k] >= 0 && barriers && barriers->isCut(cells[k]) ? barriers->ownerOf(points[k]) : cells[k];
        if (cell >= 0 && weightAt(weight, cell) > 0)
            binned.counts[cell] += points[k].count;
    }
    if (barriers)
        searched = barriers->settled(survey.locatedGround(), searched);
    if (!weight.empty()) {
        binned.searched = searched;
        searched.assign([&](Index cell) { return searched[cell] * weightAt(weight, cell); });
    }
    binned.exposure.cells = std::move(searched);
}

WeighedPlot weighArea(const Plot &plot, const Block &block, Raster area, const Raster &weight)
{
    WeighedPlot weighed{block, std::move(area), {}};
    weighed.exposure = weighed.area;
    for (double &exposure : weighed.exposure)
        exposure *= plot.effort;
    weighed.count = plot.count;
    if (weight.empty())
        return weighed;
    const Raster local = weight.part(weighed.block);
    double unknown = 0;
    for (Index cell = 0; cell < local.size(); ++cell) {
        weighed.exposure[cell] *= weightAt(local, cell);
        unknown += std::isnan(local[cell]) ? weighed.area[cell] : 0;
    }
    weighed.count *= 1 - unknown / weighed.area.sum();
    return weighed;
}

void binPlot(const Plot &plot, const Raster &weight, const BarrierGrid *barriers, Observations &binned)
{
    const Grid &grid = binned.grid();
    Block block = grid.covering(plot.shape.bounds());
    const Block onGrid = block.intersected(grid.whole());
    if (block.empty() || onGrid.rows != block.rows || onGrid.cols != block.cols)
        return;
    Raster area = barriers ? barriers->areaOfPlot(plot.shape) : coverage(plot.shape, grid.part(block));
    block = grid.blockOf(area.grid());
    const WeighedPlot weighed = weighArea(plot, block, std::move(area), weight);
    BinnedPlot cells{{}, weighed.count, {}};

    for (Index row = block.row; row < block.endRow(); ++row)
        for (Index col = block.col; col < block.endCol(); ++col) {
            const double exposure = weighed.exposure(row - block.row, col - block.col);
            if (!weight.empty())
                binned.searched(row, col) += weighed.area(row - block.row, col - block.col);
            if (exposure > 0)
                cells.add({row, col, exposure});
        }
    const double total = cells.exposure();
    for (const auto &[row, col, exposure] : cells.parts) {
        binned.exposure.cells(row, col) += exposure;
        binned.counts(row, col) += cells.count * exposure / total;
    }
    if (cells.parts.size() > (binned.exposure.keepsPlotsApart ? 0U : 1U))
        binned.exposure.plots.push_back(std::move(cells));
}

} // namespace

Exposure Exposure::part(const Block &block) const
{
    Exposure inside{cells.part(block), {}, keepsPlotsApart};
    for (const BinnedPlot &plot : plots) {
        if (plot.bounds.intersected(block).empty())
            continue;
        BinnedPlot moved{{}, plot.count, {}};
        for (const auto &[row, col, exposure] : plot.parts)
            if (!block.intersected({row, col, 1, 1}).empty())
                moved.add({row - block.row, col - block.col, exposure});
        if (moved.parts.size() == plot.parts.size()) {
            inside.plots.push_back(std::move(moved));
            continue;
        }
        for (const auto &[row, col, exposure] : moved.parts)
            inside.cells(row, col) = std::max(0.0, inside.cells(row, col) - exposure);
    }
    return inside;
}

Exposure Exposure::merged(Index factor) const { return MergedCells(cells.grid(), factor).sumsOf(*this); }

Raster Exposure::outsidePlots() const
{
    Raster left = cells;
    for (const BinnedPlot &plot : plots)
        for (const auto &[row, col, exposure] : plot.parts)
            left(row, col) -= exposure;
    // What rounding leaves of a cell that the plots fill is no observation.
    left.assign([&](Index cell) { return left[cell] > 1e-9 * cells[cell] ? left[cell] : 0; });
    return left;
}

WeighedPlot weighPlot(const Plot &plot, const Grid &grid, const Raster &weight)
{
    const Block block = grid.covering(plot.shape.bounds());
    return weighArea(plot, block, coverage(plot.shape, grid.part(block)), weight);
}

Observations binAmong(const Barriers *barriers, const Survey &survey, const Grid &grid, const Raster &weight,
                      bool keepsPlotsApart, const Progress &progress)
{
    const std::shared_ptr<const BarrierGrid> cells = barriersOn(grid, barriers, progress);
    Observations binned{Raster(grid), {{}, {}, keepsPlotsApart}, {}};
    binPoints(survey, weight, cells.get(), binned, progress);
    for (const Plot &plot : survey.plots) {
        progress.check();
        binPlot(plot, weight, cells.get(), binned);
    }
    return binned;
}

Observations bin(const Survey &survey, const Grid &grid, const Raster &weight, const Progress &progress)
{
    return binAmong(nullptr, survey, grid, weight, false, progress);
}

Observations binSamples(const Survey &survey, const Grid &grid, const Raster &weight, const Progress &progress)
{
    return binAmong(nullptr, survey, grid, weight, true, progress);
}

} // namespace ppkrige
