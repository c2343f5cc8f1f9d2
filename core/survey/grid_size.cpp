#include "grid_size.h"

#include "../support/errors.h"
#include "../support/text.h"

#include <cmath>

namespace ppkrige {
namespace {

double fromDecade(double size, bool up)
{
    const double decade = std::pow(10.0, std::floor(std::log10(size)));
    constexpr double leeway = 1e-9;
    double below = decade;
    for (const double step : {1.0, 2.0, 2.5, 5.0, 10.0}) {
        if (up && step * decade >= size * (1 - leeway))
            return step * decade;
        if (step * decade <= size * (1 + leeway))
            below = step * decade;
    }
    return below;
}

std::string bytesText(double bytes)
{
    if (bytes >= 1e12)
        return text("{} TB", std::round(bytes / 1e11) / 10);
    return bytes >= 1e9 ? text("{} GB", std::round(bytes / 1e8) / 10) : text("{} MB", std::round(bytes / 1e6));
}

} // namespace

double roundSizeDown(double size) { return fromDecade(size, false); }

double roundSizeUp(double size) { return fromDecade(size, true); }

void requireAffordable(const Grid &grid, double bytesPerCell, double memory)
{
    const double cells = static_cast<double>(grid.rows) * static_cast<double>(grid.cols);
    const double affordable = std::min(mostCells, memory / bytesPerCell);
    if (cells <= affordable)
        return;
    const std::string limit =
        affordable < mostCells ? text("{} is free", bytesText(memory)) : text("one run takes a billion cells at most");
    // A grid counts no further than a billion cells a side, so past that its true size is unknown.
    if (static_cast<double>(std::max(grid.rows, grid.cols)) >= mostCells)
        throw InputError(text("A cell size of {} m gives over a billion cells along one side. Cell sizes are in "
                              "metres: use a far larger one, or leave it automatic.",
                              grid.cell));
    throw InputError(text("A cell size of {} m gives {} cells, which would need about {}, and {}. Use {} m or more, "
                          "or map a smaller extent.",
                          grid.cell, cells, bytesText(cells * bytesPerCell), limit,
                          roundSizeUp(1.05 * grid.cell * std::sqrt(cells / affordable))));
}

Grid gridOfAbout(double cells, const Box &box, double finest)
{
    const double cell = std::max({std::sqrt(box.area() / cells), box.longerSide() / cells, finest});
    return Grid::over(box, std::min(cell, box.longerSide()));
}

} // namespace ppkrige
