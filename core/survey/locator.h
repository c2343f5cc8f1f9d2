#pragma once

#include "../support/progress.h"
#include "window.h"

#include <optional>

namespace ppkrige {

enum class Location { Outside, OnEdge, Inside };

/// Tells where points lie against a window, looking only at the edges level with each.
class Locator {
public:
    /// A point is on an edge if it is within `tolerance` metres of it, or within the rounding of the coordinates.
    explicit Locator(const Window &window, double tolerance = 0);

    /// The nearest place on an edge, if there is one within the tolerance.
    std::optional<Point> edgeNear(const Point &point) const;
    Location locate(const Point &point) const;
    bool contains(const Point &point) const { return locate(point) != Location::Outside; }

private:
    struct Edge {
        Point from, to;
    };
    Index stripOf(double y) const;

    double m_tolerance;
    Box m_bounds;
    double m_stripsPerMetre = 0;
    std::vector<std::vector<Edge>> m_strips;
};

/// The points in the window or on its edge, in their order. Those outside it by no more than `snap` metres are moved
/// onto the edge.
PointPattern pointsWithin(PointPattern points, const Window &window, double snap = 0, const Progress &progress = {});

} // namespace ppkrige
