#pragma once

#include "core/support/progress.h"
#include "route.h"

#include <qgsgeometry.h>

namespace ppkrige {

/// Some of a layer's coordinates, to tell where on the Earth it is.
struct Footprint {
    QString layer;
    QgsCoordinateReferenceSystem crs;
    std::vector<Point> sample;
    /// False for points when there is a window: those outside it are dropped anyway.
    bool anchors = true;
    /// Which decides what a message tells the user to do about its CRS.
    bool isTable = false;
};

/// False for no CRS, and for the placeholders that a GeoPackage has for none.
bool isKnown(const QgsCoordinateReferenceSystem &crs);

double metresIn(const QgsCoordinateReferenceSystem &crs);
inline constexpr double halfTheEquator = 2e7;

/// The coordinate system that a run works in, and writes its rasters in. The core sees its coordinates in metres.
class Plane {
public:
    enum class Measures { Areas, LengthsToo };

    /// Keeps the first layer's CRS if it is fit to measure in, and otherwise makes a local equal-area one.
    /// Refuses coordinates that cannot belong to their CRS, and data too widespread for one plane.
    Plane(const std::vector<Footprint> &layers, const QgsCoordinateTransformContext &context, const Progress &progress,
          Measures measures = Measures::Areas);

    const QgsCoordinateReferenceSystem &crs() const { return m_crs; }
    double metresPerUnit() const { return m_metresPerUnit; }

    /// A layer without a CRS is taken to share that of the others.
    QgsCoordinateReferenceSystem assumed(const QgsCoordinateReferenceSystem &crs) const;
    bool reprojects(const QgsCoordinateReferenceSystem &from) const;
    /// To the plane's own units.
    Route routeFrom(const QgsCoordinateReferenceSystem &from) const;

    /// Into metres. Points that cannot be projected become NaN.
    void project(PointPattern &points, const QgsCoordinateReferenceSystem &from, const Progress &progress) const;
    /// The same for polygons, whose long edges are bent as they should be. Refuses one that cannot be projected.
    void project(std::vector<QgsGeometry> &polygons, const QgsCoordinateReferenceSystem &from, const QString &layer,
                 const Progress &progress) const;
    /// Of as much of the sample as can be projected.
    Box boxAround(const Footprint &footprint) const;
    /// A rectangle in `crs` that holds the box, or a null one if there is none.
    QgsRectangle unproject(const Box &box, const QgsCoordinateReferenceSystem &crs) const;

private:
    QgsRectangle inUnits(const Box &box) const;

    QgsCoordinateTransformContext m_context;
    QgsCoordinateReferenceSystem m_fallback;
    QgsCoordinateReferenceSystem m_crs;
    double m_metresPerUnit = 1;
};

} // namespace ppkrige
