#pragma once

#include "core/survey/geometry.h"
#include "plane.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsgeometry.h>

// QGIS caches each CRS for the whole process, but empties it when the thread that first made it ends, as Processing's
// do when idle. Transformations to it then do nothing, without an error. So a run makes its CRSs with the first
// functions here alone.

namespace ppkrige {

QgsCoordinateReferenceSystem wgs84();
QgsCoordinateReferenceSystem crsFromWkt(const QString &wkt);
QgsCoordinateReferenceSystem crsFromProj(const QString &definition);

/// An edge that jumps by over half the globe goes the short way, across the antimeridian, unless it is a side of a band
/// that goes all round. A ring that circles a pole is closed through it. So longitudes can come to exceed 180°.
QgsPolylineXY withContinuousLongitudes(const QgsPolylineXY &ring);
QgsGeometry withContinuousLongitudes(const QgsGeometry &polygons);

/// Back from that to what PROJ takes.
double withinOneTurn(double longitude);

/// A cap or a band can have all its corners on one meridian. This adds places on the other sides of the pole.
void completeParallels(std::vector<Point> &corners);

QString nameOf(const QgsCoordinateReferenceSystem &crs);

/// About half a metre, in the CRS's units. Formats round coordinates by less.
double unnoticedShiftIn(const QgsCoordinateReferenceSystem &crs);
/// Whether coordinates in `one` name the same place in `other`. Formats spell one CRS in many ways.
bool agreeAt(const Point &place, const QgsCoordinateReferenceSystem &one, const QgsCoordinateReferenceSystem &other);
/// The width of 180° of longitude at a place on a world map.
double halfTurnIn(const QgsCoordinateReferenceSystem &crs, const QgsPointXY &place);

/// Of coordinates without a CRS.
bool couldBeDegrees(const std::vector<Point> &sample);

/// The footprint's sample as longitudes and latitudes, or none if its CRS is not tied to the Earth.
/// Refuses coordinates that cannot belong to that CRS.
std::vector<Point> locateOnGlobe(const Footprint &footprint, const QgsCoordinateTransformContext &context);

/// The middle of some longitudes and latitudes. Refuses places too far apart for one plane.
Point middleOf(const std::vector<Point> &places);

/// The most that a projected CRS is off at the places, as shares.
struct Distortion {
    double area = 0;
    double distance = 0;
};
Distortion distortionOf(const QgsCoordinateReferenceSystem &crs, double metresPerUnit, const std::vector<Point> &places,
                        const QgsCoordinateTransformContext &context);

} // namespace ppkrige
