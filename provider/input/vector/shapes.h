#pragma once

// Between QGIS's geometries and the core's shapes.

#include "core/survey/window.h"

#include <qgsgeometry.h>

#include <memory>

namespace ppkrige {

/// The polygons in a geometry, flat and with straight edges; null if it has none.
QgsGeometry polygonsOf(const QgsGeometry &geometry);

/// Its lines, and its points as paths of one vertex.
std::vector<PointPattern> pathsIn(const QgsGeometry &shape);
/// Without their counts.
std::vector<Point> verticesOf(const PointPattern &path);
/// All rings, closed, whether or not they enclose anything.
std::vector<Ring> outlinesOf(const QgsGeometry &polygons);

Box boxOfRectangle(const QgsRectangle &box);
Box boxOf(const QgsGeometry &geometry);
std::vector<Box> boxesOf(const std::vector<QgsGeometry> &geometries);
Box boxOfAll(const std::vector<QgsGeometry> &geometries);
Window windowOf(const QgsGeometry &polygons);
/// Each hole must follow its outline, as it does in what windowOf() returns.
QgsGeometry geometryOf(const Window &window);

/// For many tests against one geometry, which must outlive it.
std::unique_ptr<QgsGeometryEngine> preparedEngineOf(const QgsGeometry &geometry);

} // namespace ppkrige
