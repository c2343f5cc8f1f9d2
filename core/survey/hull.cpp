#include "hull.h"

#include "../support/errors.h"
#include "../support/quantile.h"
#include "../support/text.h"

#include <cmath>
#include <tuple>

namespace ppkrige {
namespace {

double turn(const Point &a, const Point &b, const Point &c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Hulls of batches, then the hull of those: short sorts keep a cancel prompt on millions of points.
Ring hullInBatches(const PointPattern &points, const Progress &progress)
{
    constexpr Index batch = 1 << 16;
    Ring corners;
    for (Index first = 0; first < length(points); first += batch) {
        progress.check();
        const Ring some(points.begin() + first, points.begin() + std::min(length(points), first + batch));
        const Ring hull = some.size() < 3 ? some : convexHull(some);
        corners.insert(corners.end(), hull.begin(), hull.end());
    }
    return convexHull(std::move(corners));
}

Point centroid(const Ring &ring)
{
    Point moment;
    double weight = 0;
    for (std::size_t i = 2; i < ring.size(); ++i) {
        const double area = turn(ring[0], ring[i - 1], ring[i]);
        moment.x += area * (ring[i - 1].x + ring[i].x - 2 * ring[0].x) / 3;
        moment.y += area * (ring[i - 1].y + ring[i].y - 2 * ring[0].y) / 3;
        weight += area;
    }
    return {ring[0].x + moment.x / weight, ring[0].y + moment.y / weight};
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
    // Andrew's monotone chain.
    std::sort(points.begin(), points.end(),
              [](const Point &a, const Point &b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
    Ring hull;
    for (int side = 0; side < 2 && !points.empty(); ++side) {
        const std::size_t start = hull.size();
        for (const Point &point : points) {
            while (hull.size() >= start + 2 && turn(hull[hull.size() - 2], hull.back(), point) <= 0)
                hull.pop_back();
            hull.push_back(point);
        }
        hull.pop_back();
        std::reverse(points.begin(), points.end());
    }
    return hull;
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
    const Point centre = centroid(hull);
    for (Point &corner : hull)
        corner = {centre.x + growth * (corner.x - centre.x), centre.y + growth * (corner.y - centre.y)};
    return Window({{hull, {}}});
}

} // namespace ppkrige
