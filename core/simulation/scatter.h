#pragma once

#include "../survey/locator.h"
#include "../survey/raster.h"
#include "random.h"

namespace ppkrige {

/// Draws independent points in a window, wasting few draws even when it is a speck of its bounding box.
class Scatter {
public:
    /// The density is even, or in proportion to `weight` if that is not empty.
    explicit Scatter(const Window &window, const Raster &weight = {}, const Progress &progress = {});

    PointPattern draw(Index count, Random &random, const Progress &progress = {}) const;

private:
    struct Cell {
        Index index;
        bool whollyInside;
    };

    Locator m_locator;
    Grid m_grid;
    std::vector<Cell> m_cells;
    std::vector<double> m_cumulative;
};

} // namespace ppkrige
