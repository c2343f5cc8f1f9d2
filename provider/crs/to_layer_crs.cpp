#include "to_layer_crs.h"

#include "../messages.h"
#include "globe.h"

#include <cmath>

namespace ppkrige {

ToLayerCrs::ToLayerCrs(const Plane &plane, const QgsCoordinateReferenceSystem &layer)
    : m_crs(plane.assumed(layer)), m_route(plane.routeFrom(layer)), m_planeUnit(plane.metresPerUnit()),
      m_layerUnit(metresIn(m_crs))
{
}

QgsPointXY ToLayerCrs::placed(const Point &point) const
{
    const Point there = m_route.back(Point{point.x / m_planeUnit, point.y / m_planeUnit});
    if (std::isnan(there.x))
        refuse("Part of the output lies where the input's CRS does not reach. Reproject the input to a local CRS.");
    return {there.x, there.y};
}

QgsGeometry ToLayerCrs::point(const Point &point) const { return QgsGeometry::fromPointXY(placed(point)); }

QgsGeometry ToLayerCrs::line(const std::vector<Point> &path) const
{
    QgsPolylineXY line;
    for (const Point &vertex : path)
        line << placed(vertex);
    // Across the antimeridian, it would otherwise go the long way round.
    for (QgsPointXY &vertex : line)
        if (const double start = line.front().x(); std::abs(vertex.x() - start) * m_layerUnit > halfTheEquator)
            vertex.setX(vertex.x() + std::copysign(2 * halfTurnIn(m_crs, vertex), start - vertex.x()));
    return QgsGeometry::fromPolylineXY(line);
}

QgsPolygonXY ToLayerCrs::placed(const std::vector<Ring> &rings) const
{
    QgsPolygonXY polygon;
    for (const Ring &ring : rings) {
        polygon.push_back({});
        for (const Point &corner : ring)
            polygon.back() << placed(corner);
        polygon.back() << placed(ring.front());
    }
    const bool circlesPole =
        m_crs.isGeographic() && withContinuousLongitudes(polygon.front()).size() > polygon.front().size();
    if (circlesPole) {
        for (QgsPolylineXY &ring : polygon)
            ring = withContinuousLongitudes(ring);
        return polygon;
    }
    // Across the antimeridian, it would otherwise go the long way round.
    const QgsRectangle span = QgsGeometry::fromPolylineXY(polygon.front()).boundingBox();
    if (span.width() * m_layerUnit > halfTheEquator) {
        const double wholeTurn = 2 * halfTurnIn(m_crs, polygon.front().front());
        for (QgsPolylineXY &ring : polygon)
            for (QgsPointXY &corner : ring)
                corner.setX(corner.x() < span.center().x() ? corner.x() + wholeTurn : corner.x());
    }
    return polygon;
}

QgsGeometry ToLayerCrs::square(const Box &box) const
{
    const Ring corners{{box.left, box.bottom}, {box.left, box.top}, {box.right, box.top}, {box.right, box.bottom}};
    return QgsGeometry::fromPolygonXY(placed(std::vector<Ring>{corners}));
}

QgsGeometry ToLayerCrs::polygons(const Window &window) const
{
    QgsMultiPolygonXY all;
    for (Polygon &polygon : window.polygons()) {
        std::vector<Ring> rings = std::move(polygon.holes);
        rings.insert(rings.begin(), std::move(polygon.outline));
        all << placed(rings);
    }
    return QgsGeometry::fromMultiPolygonXY(all);
}

} // namespace ppkrige
