#pragma once

#include "core/survey/window.h"
#include "plane.h"

namespace ppkrige {

/// Takes shapes made in the plane, in metres, to the CRS of the layer that they come from.
class ToLayerCrs {
public:
    ToLayerCrs(const Plane &plane, const QgsCoordinateReferenceSystem &layer);

    const QgsCoordinateReferenceSystem &crs() const { return m_crs; }
    QgsGeometry point(const Point &point) const;
    QgsGeometry line(const std::vector<Point> &path) const;
    /// By its corners alone, so that neighbours still share their edges.
    QgsGeometry square(const Box &box) const;
    /// As a multipolygon. Each hole must follow its outline.
    QgsGeometry polygons(const Window &window) const;

private:
    /// Closed rings, on one side of the antimeridian.
    QgsPolygonXY placed(const std::vector<Ring> &rings) const;
    QgsPointXY placed(const Point &point) const;

    QgsCoordinateReferenceSystem m_crs;
    Route m_route;
    /// The metres in a unit of the plane, and in one of the layer's CRS.
    double m_planeUnit;
    double m_layerUnit;
};

} // namespace ppkrige
