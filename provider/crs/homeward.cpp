#include "homeward.h"

#include "../messages.h"
#include "globe.h"

#include <cmath>

namespace ppkrige {

Homeward::Homeward(const Plane &plane, const QgsCoordinateReferenceSystem &layer)
    : m_crs(plane.assumed(layer)), m_route(plane.routeFrom(layer)), m_planeUnit(plane.metresPerUnit()),
      m_layerUnit(metresIn(m_crs))
{
}

QgsPointXY Homeward::placed(const Point &point) const
{
    const Point there = m_route.back(Point{point.x / m_planeUnit, point.y / m_planeUnit});
    if (std::isnan(there.x))
        refuse("Part of the output lies where the input's CRS does not reach. Reproject the input to a local CRS.");
    return {there.x, there.y};
}

QgsGeometry Homeward::point(const Point &point) const { return QgsGeometry::fromPointXY(placed(point)); }

QgsGeometry Homeward::square(const Box &box) const
{
    QgsPolylineXY ring{placed({box.left, box.bottom}), placed({box.left, box.top}), placed({box.right, box.top}),
                       placed({box.right, box.bottom})};
    // Across the antimeridian, it would otherwise go the long way round.
    const QgsRectangle span = QgsGeometry::fromPolylineXY(ring).boundingBox();
    if (span.width() * m_layerUnit > halfTheEquator) {
        const double turn = 2 * halfTurnIn(m_crs, ring.front());
        for (QgsPointXY &corner : ring)
            corner.setX(corner.x() < span.center().x() ? corner.x() + turn : corner.x());
    }
    ring << ring.front();
    return QgsGeometry::fromPolygonXY({ring});
}

} // namespace ppkrige
