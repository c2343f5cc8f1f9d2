#include "globe.h"

#include "core/support/ranges.h"

#include <cmath>

namespace ppkrige {
namespace {

constexpr double turn = 360;

} // namespace

QgsPolylineXY withContinuousLongitudes(const QgsPolylineXY &ring)
{
    const auto corners = static_cast<int>(ring.size()) - 1;
    const auto stepTo = [&](int k) { return ring[k % corners].x() - ring[(k + corners - 1) % corners].x(); };
    QgsPolylineXY unwrapped = ring;
    double shift = 0;
    for (int k = 1; k <= corners; ++k) {
        const bool isSideOfBand = std::abs(stepTo(k)) == turn && stepTo(k - 1) == 0 && stepTo(k + 1) == 0;
        shift -= isSideOfBand || std::abs(stepTo(k)) <= turn / 2 ? 0 : std::copysign(turn, stepTo(k));
        unwrapped[k].setX(ring[k].x() + shift);
    }
    if (shift != 0) {
        const double pole = std::copysign(90, ring.front().y());
        unwrapped += QgsPolylineXY{{unwrapped.back().x(), pole}, {ring.front().x(), pole}, ring.front()};
    }
    return unwrapped;
}

QgsGeometry withContinuousLongitudes(const QgsGeometry &polygons)
{
    // Anything wider is not in degrees, and is refused when it is projected.
    if (const double width = polygons.boundingBox().width(); width <= turn / 2 || width > 1.01 * turn)
        return polygons;
    QgsMultiPolygonXY parts =
        polygons.isMultipart() ? polygons.asMultiPolygon() : QgsMultiPolygonXY{polygons.asPolygon()};
    for (QgsPolygonXY &part : parts)
        for (QgsPolylineXY &ring : part)
            ring = withContinuousLongitudes(ring);
    return QgsGeometry::fromMultiPolygonXY(parts);
}

double withinOneTurn(double longitude)
{
    return std::abs(longitude) <= 2 * turn ? std::remainder(longitude, turn) : longitude;
}

void completeParallels(std::vector<Point> &corners)
{
    const Box box = boundsOf(corners);
    const auto isOnSeam = [&](const Point &corner) { return corner.x == box.left || corner.x == box.right; };
    if (box.width() == turn && allOf(corners, isOnSeam))
        for (const double east : {90, 180, 270})
            corners.insert(corners.end(), {{box.left + east, box.bottom}, {box.left + east, box.top}});
}

} // namespace ppkrige
