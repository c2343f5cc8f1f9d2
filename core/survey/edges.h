#pragma once

#include "geometry.h"

namespace ppkrige {

inline double squaredDistance(const Point &one, const Point &other)
{
    return square(one.x - other.x) + square(one.y - other.y);
}

/// How far along from `from` to `to` the foot of the point lies, as a share that may be outside 0 to 1.
inline double shareAlong(const Point &point, const Point &from, const Point &to)
{
    const double squared = squaredDistance(from, to);
    return squared > 0 ? ((point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y)) / squared : 0;
}

/// Above zero if the point is to the left of the way from `from` to `to`, and below zero if it is to the right.
inline double sideOfEdge(const Point &point, const Point &from, const Point &to)
{
    return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

inline Point pointAlong(const Point &from, const Point &to, double share)
{
    return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
}

inline Point nearestOnEdge(const Point &point, const Point &from, const Point &to)
{
    return pointAlong(from, to, std::clamp(shareAlong(point, from, to), 0.0, 1.0));
}

inline double distanceToEdge(const Point &point, const Point &from, const Point &to)
{
    return std::sqrt(squaredDistance(point, nearestOnEdge(point, from, to)));
}

template <class Points> double lengthOf(const Points &path)
{
    double sum = 0;
    for (std::size_t k = 1; k < path.size(); ++k)
        sum += distanceBetween(path[k - 1], path[k]);
    return sum;
}

} // namespace ppkrige
