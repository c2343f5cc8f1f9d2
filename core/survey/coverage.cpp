#include "coverage.h"

#include <numeric>

namespace ppkrige {
namespace {

/// Adds to one row of differences the ground to the right of a piece of edge that drops by `drop` cells.
void addPiece(double *steps, Index cols, double from, double to, double drop)
{
    const double left = std::min(from, to);
    const double right = std::max(from, to);
    const auto width = static_cast<double>(cols);
    if (right <= 0) {
        steps[0] += drop;
        return;
    }
    if (left >= width)
        return;
    if (left < 0)
        steps[0] += drop * -left / (right - left);
    const auto last = static_cast<Index>(std::min(right, width - 1));
    for (auto col = static_cast<Index>(std::max(left, 0.0)); col <= last; ++col) {
        const auto side = static_cast<double>(col);
        const double start = std::max(left, side);
        const double end = std::min(right, side + 1);
        const double share = right > left ? drop * (end - start) / (right - left) : drop;
        const double leftOfPiece = (start + end) / 2 - side;
        steps[col] += share * (1 - leftOfPiece);
        if (col + 1 < cols)
            steps[col + 1] += share * leftOfPiece;
    }
}

/// The ends are in cells, with y downwards.
void addEdge(Raster &steps, Point from, Point to, double weight)
{
    const double sign = to.y > from.y ? 1 : -1;
    if (sign < 0)
        std::swap(from, to);
    const auto height = static_cast<double>(steps.rows());
    if (from.y == to.y || to.y <= 0 || from.y >= height)
        return;
    const auto xAt = [&](double y) { return from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x); };
    const auto last = static_cast<Index>(std::min(to.y, height - 1));
    for (auto row = static_cast<Index>(std::max(from.y, 0.0)); row <= last; ++row) {
        const double start = std::max(from.y, static_cast<double>(row));
        const double end = std::min(to.y, static_cast<double>(row + 1));
        addPiece(steps.row(row), steps.cols(), xAt(start), xAt(end), weight * sign * (end - start));
    }
}

void addWindow(Raster &steps, const Window &window, double weight, const Progress &progress)
{
    const Grid &grid = steps.grid();
    const auto inCells = [&](const Point &p) {
        return Point{(p.x - grid.left) / grid.cell, (grid.top - p.y) / grid.cell};
    };
    window.forEachEdge([&](const Point &from, const Point &to) {
        progress.check();
        addEdge(steps, inCells(from), inCells(to), weight);
    });
}

} // namespace

Raster coverage(const Window &window, const Grid &grid, const Progress &progress)
{
    Raster area(grid);
    if (area.empty())
        return area;
    addWindow(area, window, 1, progress);

    // An edge along a grid line misses it by the rounding of its coordinates, which must not count as ground.
    const double dust = 1e-7 * std::min(1.0, window.area() / grid.cellArea());
    const double cellArea = grid.cellArea();
    forEachRun(grid.rows, grid.cols, progress.silent(), [&](Index begin, Index end) {
        for (Index row = begin; row < end; ++row) {
            double share = 0;
            for (double *value = area.row(row); value != area.row(row + 1); ++value) {
                share += *value;
                *value = share <= dust ? 0 : share >= 1 - dust ? cellArea : share * cellArea;
            }
        }
    });
    return area;
}

Raster weightedCoverage(const std::vector<WeightedWindow> &windows, const Grid &grid, const Progress &progress)
{
    Raster sums(grid);
    if (sums.empty())
        return sums;
    for (const auto &[shape, weight] : windows)
        addWindow(sums, shape, weight * grid.cellArea(), progress);
    for (Index row = 0; row < grid.rows; ++row)
        std::partial_sum(sums.row(row), sums.row(row + 1), sums.row(row));
    return sums;
}

} // namespace ppkrige
