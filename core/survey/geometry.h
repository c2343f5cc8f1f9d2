#pragma once

#include "../support/numbers.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ppkrige {

/// A place in the plane. Every length in the core is in metres, and every intensity per square metre.
struct Point {
    double x = 0;
    double y = 0;
};

inline double distanceBetween(const Point &one, const Point &other)
{
    return std::hypot(one.x - other.x, one.y - other.y);
}

/// A place where `count` individuals were found.
struct CountedPoint : Point {
    double count = 1;
    /// The number of its period, in a series.
    int layer = 0;
};

using PointPattern = std::vector<CountedPoint>;

inline double totalCount(const PointPattern &points)
{
    double total = 0;
    for (const CountedPoint &point : points)
        total += point.count;
    return total;
}

/// An upright rectangle. The default is empty.
struct Box {
    double left = infinity;
    double bottom = infinity;
    double right = -infinity;
    double top = -infinity;

    double width() const { return right - left; }
    double height() const { return top - bottom; }
    double area() const { return empty() ? 0 : width() * height(); }
    double longerSide() const { return std::max(width(), height()); }
    Point centre() const { return {(left + right) / 2, (bottom + top) / 2}; }
    bool empty() const { return !(left <= right && bottom <= top); }
    bool contains(const Point &p) const { return p.x >= left && p.x <= right && p.y >= bottom && p.y <= top; }
    Box grown(double margin) const { return {left - margin, bottom - margin, right + margin, top + margin}; }
    Box joined(const Box &other) const
    {
        return {std::min(left, other.left), std::min(bottom, other.bottom), std::max(right, other.right),
                std::max(top, other.top)};
    }
    Box intersected(const Box &other) const
    {
        return {std::max(left, other.left), std::max(bottom, other.bottom), std::min(right, other.right),
                std::min(top, other.top)};
    }
};

template <class Points> Box boundsOf(const Points &points)
{
    Box box;
    for (const Point &point : points)
        box = box.joined({point.x, point.y, point.x, point.y});
    return box;
}

/// A closed line in either direction. The first vertex need not be repeated.
using Ring = std::vector<Point>;

struct Polygon {
    Ring outline;
    std::vector<Ring> holes;
};

} // namespace ppkrige
