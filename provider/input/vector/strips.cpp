#include "area.h"

namespace ppkrige {
namespace {

/// Without the vertices that follow the first and lie within `distance` of it. The last stays.
PointPattern straightAtStart(PointPattern path, double distance)
{
    const auto isFar = [&](const Point &vertex) { return distanceBetween(vertex, path.front()) >= distance; };
    path.erase(path.begin() + 1, std::find_if(path.begin() + 1, path.end() - 1, isFar));
    return path;
}

/// What a strip could reach of the ground behind its end.
QgsGeometry behind(const Point &end, const Point &next, double distance)
{
    const double scale = 1.5 * distance / distanceBetween(end, next);
    const Point back{scale * (end.x - next.x), scale * (end.y - next.y)};
    const auto corner = [&](double depth, double side) {
        return QgsPointXY(end.x + depth * back.x - side * back.y, end.y + depth * back.y + side * back.x);
    };
    return QgsGeometry::fromPolygonXY({{corner(0, -1), corner(1, -1), corner(1, 1), corner(0, 1), corner(0, -1)}});
}

} // namespace

QgsGeometry groundAlong(const PointPattern &path, double distance, const Progress &progress)
{
    if (path.size() == 1)
        return geometryOf(discAround(path.front(), distance));
    // Each wobble of a GPS near an end would swing the strip round it, by up to half a disc. So an end is cut square
    // to the way that the track takes over its first stretch, and ground that the rest passes is given back.
    PointPattern steady = straightAtStart(path, distance);
    std::reverse(steady.begin(), steady.end());
    steady = straightAtStart(std::move(steady), distance);
    QgsGeometry strip = widened(path, distance, progress);
    const Point &first = steady.front();
    const Point &last = steady.back();
    const bool wanders = steady.size() == 2 && 2 * distanceBetween(first, last) < boundsOf(path).longerSide();
    if (steady.size() == path.size() || wanders)
        return strip;
    strip = differenceOf(strip, behind(first, steady[1], distance), progress);
    strip = differenceOf(strip, behind(last, steady[steady.size() - 2], distance), progress);
    return unionOf({strip, widened(steady, distance, progress)}, progress);
}

} // namespace ppkrige
