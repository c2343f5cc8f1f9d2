#include "shapes.h"

#include "core/support/ranges.h"

#include <qgscurve.h>
#include <qgsgeometryengine.h>
#include <qgslinestring.h>
#include <qgsmultipolygon.h>
#include <qgspolygon.h>

namespace ppkrige {
namespace {

Ring ringOf(const QgsCurve &curve)
{
    Ring ring(curve.numPoints());
    for (int k = 0; k < curve.numPoints(); ++k)
        ring[k] = {curve.xAt(k), curve.yAt(k)};
    return ring;
}

QgsPolylineXY lineOf(const Ring &ring)
{
    QgsPolylineXY line;
    for (const Point &corner : ring)
        line.push_back({corner.x, corner.y});
    return line;
}

} // namespace

QgsGeometry polygonsOf(const QgsGeometry &geometry)
{
    if (geometry.isEmpty())
        return {};
    auto polygons = std::make_unique<QgsMultiPolygon>();
    for (std::vector<const QgsAbstractGeometry *> open{geometry.constGet()}; !open.empty();) {
        const QgsAbstractGeometry *next = open.back();
        open.pop_back();
        if (const auto *collection = qgsgeometry_cast<const QgsGeometryCollection *>(next)) {
            for (int k = collection->numGeometries() - 1; k >= 0; --k)
                open.push_back(collection->geometryN(k));
        } else if (const auto *polygon = qgsgeometry_cast<const QgsCurvePolygon *>(next);
                   polygon && !polygon->isEmpty()) {
            QgsPolygon *flat = polygon->toPolygon();
            flat->dropZValue();
            flat->dropMValue();
            polygons->addGeometry(flat);
        }
    }
    return polygons->isEmpty() ? QgsGeometry() : QgsGeometry(std::move(polygons));
}

std::vector<PointPattern> pathsIn(const QgsGeometry &shape)
{
    std::vector<PointPattern> paths;
    for (std::vector<const QgsAbstractGeometry *> open{shape.constGet()}; !open.empty();) {
        const QgsAbstractGeometry *next = open.back();
        open.pop_back();
        if (const auto *parts = qgsgeometry_cast<const QgsGeometryCollection *>(next)) {
            for (int k = 0; k < parts->numGeometries(); ++k)
                open.push_back(parts->geometryN(k));
        } else if (const auto *point = qgsgeometry_cast<const QgsPoint *>(next); point && !point->isEmpty()) {
            paths.push_back({{{point->x(), point->y()}}});
        } else if (const auto *curve = qgsgeometry_cast<const QgsCurve *>(next); curve && !curve->isEmpty()) {
            const std::unique_ptr<QgsLineString> line(curve->curveToLine());
            PointPattern &path = paths.emplace_back();
            // A line that never moves is a count from one spot.
            const int vertices = line->length() > 0 ? line->numPoints() : 1;
            for (int k = 0; k < vertices; ++k)
                path.push_back({{line->xAt(k), line->yAt(k)}});
        }
    }
    return paths;
}

std::vector<Point> verticesOf(const PointPattern &path) { return {path.begin(), path.end()}; }

std::vector<Ring> outlinesOf(const QgsGeometry &polygons)
{
    if (polygons.isEmpty())
        return {};
    return mapped(pathsIn(QgsGeometry(polygons.constGet()->boundary())), verticesOf);
}

Box boxOfRectangle(const QgsRectangle &box) { return {box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()}; }

Box boxOf(const QgsGeometry &geometry) { return geometry.isEmpty() ? Box() : boxOfRectangle(geometry.boundingBox()); }

std::vector<Box> boxesOf(const std::vector<QgsGeometry> &geometries) { return mapped(geometries, boxOf); }

Box boxOfAll(const std::vector<QgsGeometry> &geometries)
{
    Box all;
    for (const QgsGeometry &geometry : geometries)
        all = all.joined(boxOf(geometry));
    return all;
}

Window windowOf(const QgsGeometry &polygons)
{
    std::vector<Polygon> parts;
    for (auto part = polygons.const_parts_begin(); part != polygons.const_parts_end(); ++part) {
        const auto *polygon = qgsgeometry_cast<const QgsCurvePolygon *>(*part);
        if (!polygon || polygon->isEmpty())
            continue;
        parts.push_back({ringOf(*polygon->exteriorRing()), {}});
        for (int k = 0; k < polygon->numInteriorRings(); ++k)
            parts.back().holes.push_back(ringOf(*polygon->interiorRing(k)));
    }
    return Window(std::move(parts));
}

QgsGeometry geometryOf(const Window &window)
{
    QgsMultiPolygonXY parts;
    for (const Polygon &polygon : window.polygons()) {
        parts.push_back(QgsPolygonXY() << lineOf(polygon.outline));
        for (const Ring &hole : polygon.holes)
            parts.back().push_back(lineOf(hole));
    }
    return QgsGeometry::fromMultiPolygonXY(parts);
}

std::unique_ptr<QgsGeometryEngine> preparedEngineOf(const QgsGeometry &geometry)
{
    std::unique_ptr<QgsGeometryEngine> engine(QgsGeometry::createGeometryEngine(geometry.constGet()));
    engine->prepareGeometry();
    return engine;
}

} // namespace ppkrige
