#pragma once

#include "raster.h"
#include "window.h"

namespace ppkrige {

/// The exact area of each cell that lies in the window. The work is in proportion to the edges plus the cells.
Raster coverage(const Window &window, const Grid &grid, const Progress &progress = {});

struct WeightedWindow {
    Window shape;
    double weight = 1;
};

/// The sum of each window's coverage times its weight. They may overlap.
Raster weightedCoverage(const std::vector<WeightedWindow> &windows, const Grid &grid, const Progress &progress = {});

} // namespace ppkrige
