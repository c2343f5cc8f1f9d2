#pragma once

#include "lasting_crs.h"
#include "plane.h"

namespace ppkrige {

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
