#pragma once

#include "core/survey/geometry.h"

#include <qgsgeometry.h>

// Longitudes go round, and a polygon in degrees is drawn as if they did not.

namespace ppkrige {

/// An edge that jumps by over half the globe goes the short way, across the antimeridian, unless it is a side of a band
/// that goes all round. A ring that circles a pole is closed through it. So longitudes can come to exceed 180°.
QgsPolylineXY withContinuousLongitudes(const QgsPolylineXY &ring);
QgsGeometry withContinuousLongitudes(const QgsGeometry &polygons);

/// Back from that to what PROJ takes.
double withinOneTurn(double longitude);

/// A cap or a band can have all its corners on one meridian. This adds places on the other sides of the pole.
void completeParallels(std::vector<Point> &corners);

} // namespace ppkrige
