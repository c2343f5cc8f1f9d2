#include "containing_polygons.h"

#include "locator.h"

namespace ppkrige {

Point placeWithin(const Window &window)
{
    const Box box = boundsOf(
        *std::max_element(window.rings().begin(), window.rings().end(),
                          [](const Ring &one, const Ring &other) { return signedArea(one) < signedArea(other); }));
    Point place = box.centre();
    std::vector<double> crossings;
    window.forEachEdge([&](const Point &from, const Point &to) {
        if ((from.y > place.y) != (to.y > place.y))
            crossings.push_back(from.x + (to.x - from.x) * (place.y - from.y) / (to.y - from.y));
    });
    std::sort(crossings.begin(), crossings.end());
    double widest = 0;
    for (std::size_t k = 1; k < crossings.size(); k += 2)
        if (crossings[k] - crossings[k - 1] > widest) {
            widest = crossings[k] - crossings[k - 1];
            place.x = crossings[k] - widest / 2;
        }
    return place;
}

std::vector<Index> containingPolygons(const std::vector<Point> &points, const std::vector<const Window *> &shapes,
                                      const Progress &progress)
{
    struct Numbered : Point {
        Index number;
    };
    std::vector<Numbered> sorted(points.size());
    for (Index k = 0; k < length(points); ++k)
        sorted[k] = {points[k], k};
    std::sort(sorted.begin(), sorted.end(), [](const Point &one, const Point &other) { return one.x < other.x; });

    // Reprojection can move a point a hair off the edge that it was on.
    constexpr double tolerance = 1e-3;
    std::vector<Index> hosts(points.size(), noPolygon);
    std::vector<double> distances(points.size(), infinity);
    for (Index host = 0; host < length(shapes); ++host) {
        progress.check();
        const Box box = shapes[host]->bounds().grown(tolerance);
        std::optional<Locator> locator;
        Point middle;
        for (auto point = std::lower_bound(sorted.begin(), sorted.end(), box.left,
                                           [](const Point &one, double x) { return one.x < x; });
             point != sorted.end() && point->x <= box.right; ++point) {
            if (!box.contains(*point))
                continue;
            if (!locator) {
                locator.emplace(*shapes[host], tolerance);
                middle = placeWithin(*shapes[host]);
            }
            if (const double distance = distanceBetween(*point, middle);
                distance < distances[point->number] && locator->contains(*point)) {
                distances[point->number] = distance;
                hosts[point->number] = host;
            }
        }
    }
    return hosts;
}

} // namespace ppkrige
