#include "hull.h"

#include "../support/errors.h"
#include "../support/quantile.h"
#include "../support/text.h"

#include <cmath>

// Boost.Geometry 1.74 includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>
#include <boost/geometry/geometries/register/point.hpp>

BOOST_GEOMETRY_REGISTER_POINT_2D(ppkrige::Point, double, boost::geometry::cs::cartesian, x, y)

namespace ppkrige {
namespace {

/// Anticlockwise and open, as a Ring is.
using BoostRing = boost::geometry::model::ring<Point, false, false>;

/// Hulls of batches, then the hull of those: short sorts keep a cancel prompt on millions of points.
template <class Points> Ring hullInBatches(const Points &points, const Progress &progress)
{
    constexpr Index batch = 1 << 16;
    Ring corners;
    for (Index first = 0; first < length(points); first += batch) {
        progress.check();
        const Ring hull =
            convexHull({points.begin() + first, points.begin() + std::min(length(points), first + batch)});
        corners.insert(corners.end(), hull.begin(), hull.end());
    }
    return convexHull(std::move(corners));
}

void warnOfStrays(const PointPattern &points, const Progress &progress)
{
    std::vector<double> values(points.size());
    const auto fill = [&](auto value) {
        std::transform(points.begin(), points.end(), values.begin(), value);
        progress.check();
        return values;
    };
    const double x = quantileOf(fill([](const Point &point) { return point.x; }), 0.5);
    const double y = quantileOf(fill([](const Point &point) { return point.y; }), 0.5);
    const double bulk = quantileOf(fill([&](const Point &p) { return square(p.x - x) + square(p.y - y); }), 0.95);
    const auto farthest = std::max_element(values.begin(), values.end());
    if (*farthest > square(4) * bulk)
        progress.warn(text("A stray point lies {} m from the middle of the others, 95 % of which are within {} m. "
                           "It stretches the guessed window. Correct or remove it, or give the surveyed area.",
                           std::sqrt(*farthest), std::sqrt(bulk)));
}

} // namespace

Ring convexHull(Ring points)
{
    boost::geometry::model::multi_point<Point> scattered;
    scattered.swap(points);
    BoostRing hull;
    boost::geometry::convex_hull(scattered, hull);
    // Boost pads the hull of points on one line to a triangle.
    while (hull.size() > 1 && distanceBetween(hull.front(), hull.back()) == 0)
        hull.pop_back();
    return {hull.begin(), hull.end()};
}

Window convexHullOf(const std::vector<const Window *> &windows, const Progress &progress)
{
    Ring corners;
    for (const Window *window : windows)
        for (const Ring &ring : window->rings())
            corners.insert(corners.end(), ring.begin(), ring.end());
    return Window({{hullInBatches(corners, progress), {}}});
}

Window ripleyRassonHull(const PointPattern &points, const Progress &progress)
{
    Ring hull = hullInBatches(points, progress);
    if (hull.size() < 3 || signedArea(hull) < 1e-9 * square(boundsOf(hull).longerSide()))
        throw InputError(
            text("The points lie at one spot or on one line, so the surveyed area cannot be guessed from "
                 "them. It takes at least 3 points that span an area. Give the surveyed area as polygons."));
    warnOfStrays(points, progress);
    const double onHull = static_cast<double>(hull.size()) / std::max(totalCount(points), 1.0);
    const double growth = 1 / std::sqrt(std::max(1 - onHull, 0.25));
    const auto centre = boost::geometry::return_centroid<Point>(BoostRing(hull.begin(), hull.end()));
    for (Point &corner : hull)
        corner = {centre.x + growth * (corner.x - centre.x), centre.y + growth * (corner.y - centre.y)};
    return Window({{hull, {}}});
}

} // namespace ppkrige
