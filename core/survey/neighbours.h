#pragma once

#include "raster.h"
#include "window.h"

#include <memory>

namespace ppkrige {

/// Nearest neighbours among fixed places. Queries may run on several threads.
class NeighbourIndex {
public:
    struct Neighbour {
        Index index;
        double distance;
    };

    explicit NeighbourIndex(std::vector<Point> places, const Progress &progress = {});
    ~NeighbourIndex();
    NeighbourIndex(const NeighbourIndex &) = delete;
    NeighbourIndex &operator=(const NeighbourIndex &) = delete;

    /// Up to `count` of them, nearest first.
    std::vector<Neighbour> nearest(const Point &to, Index count) const;

private:
    struct Tree;
    std::unique_ptr<Tree> m_tree;
};

/// From each cell's centre to the window, to within a cell; zero where the cell holds any of it.
Raster distanceTo(const Window &window, const Grid &grid, const Progress &progress = {});

} // namespace ppkrige
