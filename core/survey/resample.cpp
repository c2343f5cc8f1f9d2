#include "resample.h"

#include <cmath>
#include <tuple>

namespace ppkrige {
namespace {

using Overlaps = std::vector<std::pair<Index, double>>;

/// The cells that an interval overlaps along one axis, with the length in each. All lengths are in cells.
Overlaps overlaps(double start, double size, Index cells)
{
    const double end = std::min(start + size, static_cast<double>(cells));
    Overlaps shares;
    for (auto cell = static_cast<Index>(std::clamp(start, 0.0, static_cast<double>(cells)));
         static_cast<double>(cell) < end; ++cell) {
        const auto side = static_cast<double>(cell);
        shares.emplace_back(cell, std::min(end, side + 1) - std::max(start, side));
    }
    return shares;
}

} // namespace

Raster meanOver(const Raster &values, const Grid &grid, const Progress &progress)
{
    const Grid &from = values.grid();
    const double size = grid.cell / from.cell;
    std::vector<Overlaps> columns(grid.cols);
    for (Index col = 0; col < grid.cols; ++col)
        columns[col] = overlaps((grid.left - from.left) / from.cell + static_cast<double>(col) * size, size, from.cols);
    Raster means(grid);
    forEachRun(grid.rows, grid.cols + values.size() / std::max<Index>(1, grid.rows), progress.silent(),
               [&](Index begin, Index end) {
                   for (Index row = begin; row < end; ++row) {
                       const Overlaps rows = overlaps(
                           (from.top - grid.top) / from.cell + static_cast<double>(row) * size, size, from.rows);
                       for (Index col = 0; col < grid.cols; ++col) {
                           double sum = 0;
                           double area = 0;
                           for (const auto &[sourceRow, down] : rows)
                               for (const auto &[sourceCol, across] : columns[col])
                                   if (const double value = values(sourceRow, sourceCol); !std::isnan(value)) {
                                       sum += down * across * value;
                                       area += down * across;
                                   }
                           means(row, col) = area > 0 ? sum / area : noData;
                       }
                   }
               });
    return means;
}

double bilinearAt(const Raster &surface, const Point &point)
{
    const auto between = [](double position, Index count) {
        const double held = std::clamp(position - 0.5, 0.0, static_cast<double>(count - 1));
        const auto first = static_cast<Index>(held);
        return std::tuple(first, std::min(first + 1, count - 1), held - static_cast<double>(first));
    };
    const Grid &grid = surface.grid();
    const auto [top, bottom, down] = between((grid.top - point.y) / grid.cell, grid.rows);
    const auto [left, right, across] = between((point.x - grid.left) / grid.cell, grid.cols);
    return (1 - down) * ((1 - across) * surface(top, left) + across * surface(top, right)) +
           down * ((1 - across) * surface(bottom, left) + across * surface(bottom, right));
}

Raster resampled(const Raster &surface, const Grid &grid, const Progress &progress)
{
    Raster values =
        grid.cell > 1.5 * surface.grid().cell ? meanOver(surface, grid, progress.silent()) : Raster(grid, noData);
    values.assign(
        [&](Index cell) { return std::isnan(values[cell]) ? bilinearAt(surface, grid.centre(cell)) : values[cell]; });
    return values;
}

} // namespace ppkrige
