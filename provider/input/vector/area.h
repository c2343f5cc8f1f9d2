#pragma once

#include "core/survey/overlaps.h"
#include "core/survey/raster.h"
#include "shapes.h"

namespace ppkrige {

/// Makes each polygon valid, and counts those that were not in one warning.
void repair(std::vector<QgsGeometry> &polygons, const QString &layer, const Progress &progress);

/// Of valid polygons, some of which may be null.
QgsGeometry unionOf(const std::vector<QgsGeometry> &polygons, const Progress &progress);
/// The same of polygons that may touch themselves. It is far quicker than their repair.
QgsGeometry groundWithin(const std::vector<QgsGeometry> &polygons, const Progress &progress);
QgsGeometry intersectionOf(const QgsGeometry &one, const QgsGeometry &other, const Progress &progress);
QgsGeometry differenceOf(const QgsGeometry &polygons, const QgsGeometry &removed, const Progress &progress);
/// GEOS's buffer of a line, with flat caps.
QgsGeometry widened(const PointPattern &line, double distance, const Progress &progress);

/// Ground in metres, as valid polygons that may touch but do not overlap. They are dissolved only where they must
/// be, so that many small plots stay cheap.
class Area {
public:
    Area() = default;
    /// The union of valid polygons.
    Area(const std::vector<QgsGeometry> &polygons, const Progress &progress);
    /// Of valid polygons that are known not to overlap.
    static Area ofSeparate(const std::vector<QgsGeometry> &polygons);
    /// The same of a window's polygons.
    static Area of(const Window &window) { return ofSeparate({geometryOf(window)}); }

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

/// The ground within `distance` of a path: a disc around one vertex, or else a strip with square ends.
QgsGeometry groundAlong(const PointPattern &path, double distance, const Progress &progress);

/// The ground within `region` where the surface, interpolated between the centres of its cells, is above zero. Its
/// parts do not touch along an edge, and those under a tenth of a cell are left out.
Area groundAboveZero(const Raster &surface, const Area &region, const Progress &progress);

} // namespace ppkrige
