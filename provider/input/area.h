#pragma once

#include "core/support/progress.h"
#include "core/survey/window.h"

#include <qgsgeometry.h>

#include <functional>

namespace ppkrige {

/// The polygons in a geometry, flat and with straight edges; null if it has none.
QgsGeometry polygonsOf(const QgsGeometry &geometry);

/// Makes each polygon valid, and counts those that were not in one warning.
void repair(std::vector<QgsGeometry> &polygons, const QString &layer, const Progress &progress);

/// Of valid polygons, some of which may be null.
QgsGeometry unionOf(const std::vector<QgsGeometry> &polygons, const Progress &progress);
QgsGeometry intersectionOf(const QgsGeometry &one, const QgsGeometry &other, const Progress &progress);
QgsGeometry differenceOf(const QgsGeometry &polygons, const QgsGeometry &removed, const Progress &progress);
/// GEOS's buffer of a line, with flat caps.
QgsGeometry widened(const PointPattern &line, double distance, const Progress &progress);

Box boxOfRectangle(const QgsRectangle &box);
Box boxOf(const QgsGeometry &geometry);
std::vector<Box> boxesOf(const std::vector<QgsGeometry> &geometries);
Box boxOfAll(const std::vector<QgsGeometry> &geometries);
Window windowOf(const QgsGeometry &polygons);
/// Each hole must follow its outline, as it does in what windowOf() returns.
QgsGeometry geometryOf(const Window &window);

/// Calls visit(i, j) for each box of `some` and box of `others` that share more than an edge.
void forEachOverlap(const std::vector<Box> &some, const std::vector<Box> &others, const Progress &progress,
                    const std::function<void(std::size_t, std::size_t)> &visit);

/// Ground in metres, as valid polygons that may touch but do not overlap. They are dissolved only where they must
/// be, so that many small plots stay cheap.
class Area {
public:
    Area() = default;
    /// The union of valid polygons.
    Area(const std::vector<QgsGeometry> &polygons, const Progress &progress);
    /// Of valid polygons that are known not to overlap.
    static Area ofSeparate(const std::vector<QgsGeometry> &polygons);

    /// With the parts that touch joined too, so that together they are one valid polygon.
    Area dissolved(const Progress &progress) const;
    Area without(const Area &other, const Progress &progress) const;
    Area within(const Area &other, const Progress &progress) const;
    /// For each of the valid polygons, the part of this area in it.
    std::vector<Window> partsWithin(const std::vector<QgsGeometry> &polygons, const Progress &progress) const;

    const std::vector<QgsGeometry> &parts() const { return m_parts; }
    Window window() const;
    /// In square metres.
    double size() const;

private:
    std::vector<QgsGeometry> m_parts;
};

} // namespace ppkrige
