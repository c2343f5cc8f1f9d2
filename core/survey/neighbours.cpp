#include "neighbours.h"

#include "coverage.h"

#include <nanoflann.hpp>

#include <array>
#include <cmath>
#include <cstdint>

namespace ppkrige {
namespace {

// nanoflann calls these by name.
struct Places {
    std::vector<Point> points;
    Progress progress;
    mutable unsigned reads = 0;
    bool building = true;

    std::size_t kdtree_get_point_count() const { return points.size(); }
    double kdtree_get_pt(std::size_t index, std::size_t axis) const
    {
        // The only place where a cancel can reach into the building of the tree.
        if (building && ++reads % (1U << 20U) == 0)
            progress.check();
        return axis == 0 ? points[index].x : points[index].y;
    }
    template <class Bounds> bool kdtree_get_bbox(Bounds & /*bounds*/) const { return false; }
};

} // namespace

struct NeighbourIndex::Tree {
    Tree(std::vector<Point> points, const Progress &progress) : places{std::move(points), progress}, index(2, places)
    {
        places.building = false;
    }

    Places places;
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Places>, Places, 2, std::uint32_t> index;
};

NeighbourIndex::NeighbourIndex(std::vector<Point> places, const Progress &progress)
    : m_tree(std::make_unique<Tree>(std::move(places), progress))
{
}

NeighbourIndex::~NeighbourIndex() = default;

std::vector<NeighbourIndex::Neighbour> NeighbourIndex::nearest(const Point &to, Index count) const
{
    const std::array<double, 2> query{to.x, to.y};
    std::vector<std::uint32_t> indices(count);
    std::vector<double> squares(count);
    std::vector<Neighbour> found(m_tree->index.knnSearch(query.data(), count, indices.data(), squares.data()));
    for (std::size_t k = 0; k < found.size(); ++k)
        found[k] = {indices[k], std::sqrt(squares[k])};
    return found;
}

Raster distanceTo(const Window &window, const Grid &grid, const Progress &progress)
{
    const double spacing = std::max(grid.cell, window.perimeter() / 2e5);
    std::vector<Point> outline;
    double due = 0;
    window.forEachEdge([&](const Point &from, const Point &to) {
        const double side = distanceBetween(to, from);
        if (!outline.empty() && distanceBetween(from, outline.back()) > 2 * spacing)
            due = 0;
        while (due < side) {
            outline.push_back({from.x + due / side * (to.x - from.x), from.y + due / side * (to.y - from.y)});
            due += spacing;
        }
        due -= side;
    });
    if (outline.empty())
        return Raster(grid, infinity);
    const NeighbourIndex index(std::move(outline), progress);
    Raster distance = coverage(window, grid, progress);
    forEachRun(grid.rows, 100 * grid.cols, progress.silent(), [&](Index begin, Index end) {
        for (Index row = begin; row < end; ++row)
            for (Index col = 0; col < grid.cols; ++col)
                distance(row, col) = distance(row, col) > 0 ? 0 : index.nearest(grid.centre(row, col), 1)[0].distance;
    });
    return distance;
}

} // namespace ppkrige
