#pragma once

#include "plane.h"

namespace ppkrige {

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

/// NaN where it fails.
Point transformed(const QgsCoordinateTransform &transform, const Point &point);

} // namespace ppkrige
