#pragma once

#include "../support/progress.h"
#include "../support/ranges.h"
#include "window.h"

namespace ppkrige {

/// A place that lies in the window even if that is bent, or in pieces. For a rectangle it is the middle.
Point placeWithin(const Window &window);

inline constexpr Index noPolygon = -1;

/// Of plots or tallies.
template <class Items> std::vector<const Window *> shapesIn(const Items &items)
{
    return mapped(items, [](const auto &item) { return &item.shape; });
}

template <class Items> std::vector<Point> placesWithin(const Items &items)
{
    return mapped(items, [](const auto &item) { return placeWithin(item.shape); });
}

/// For each point, the number of the shape that holds it. Of several, that is the one whose placeWithin() is nearest.
std::vector<Index> containingPolygons(const std::vector<Point> &points, const std::vector<const Window *> &shapes,
                                      const Progress &progress);

} // namespace ppkrige
