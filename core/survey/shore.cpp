#include "shore.h"

#include "../support/ranges.h"
#include "containing_polygons.h"
#include "edges.h"
#include "locator.h"

namespace ppkrige {
namespace {

Window shifted(const Window &shape, const Point &from, const Point &to)
{
    const auto shift = [&](Ring &ring) {
        for (Point &corner : ring)
            corner = {corner.x + to.x - from.x, corner.y + to.y - from.y};
    };
    std::vector<Polygon> polygons = shape.polygons();
    for (Polygon &polygon : polygons) {
        shift(polygon.outline);
        std::for_each(polygon.holes.begin(), polygon.holes.end(), shift);
    }
    return Window(std::move(polygons));
}

} // namespace

Ashore moveToWater(PointPattern &points, const Barriers &barriers, double reach, const Progress &progress)
{
    Ashore ashore;
    for (Index k = 0; k < length(points); ++k) {
        progress.check();
        if (!barriers.isLand(points[k]))
            continue;
        if (const std::optional<Point> wet = barriers.waterNear(points[k], reach)) {
            // Along the shore itself they would make a hotspot.
            const Point mirrored = pointAlong(points[k], *wet, 2);
            static_cast<Point &>(points[k]) = barriers.isLand(mirrored) ? *wet : mirrored;
            ++ashore.moved;
        } else {
            ashore.inland.push_back(k);
        }
    }
    return ashore;
}

Ashore moveToWater(std::vector<Plot> &plots, const Barriers &barriers, double reach, const Progress &progress)
{
    Ashore ashore;
    for (Index k = 0; k < length(plots); ++k) {
        progress.check();
        Window &shape = plots[k].shape;
        Point centre = shape.bounds().centre();
        // A tow may well curve round a headland.
        if (barriers.isLand(centre) && !Locator(shape).contains(centre))
            centre = placeWithin(shape);
        if (!barriers.isLand(centre))
            continue;
        const auto isDry = [&](const Point &corner) { return barriers.isLand(corner); };
        if (const std::optional<Point> wet = barriers.waterNear(centre, reach)) {
            shape = shifted(shape, centre, *wet);
            ++ashore.moved;
        } else if (allOf(shape.rings(), [&](const Ring &ring) { return allOf(ring, isDry); })) {
            ashore.inland.push_back(k);
        }
    }
    return ashore;
}

} // namespace ppkrige
