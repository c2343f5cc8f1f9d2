#include "globe.h"

#include "../messages.h"

#include <array>
#include <cmath>

namespace ppkrige {
namespace {

constexpr double radiansPerDegree = pi / 180;
constexpr double equatorialRadius = 6378137;
constexpr double squaredEccentricity = 0.00669437999;

std::array<double, 3> onSphere(const Point &place)
{
    const double longitude = place.x * radiansPerDegree;
    const double latitude = place.y * radiansPerDegree;
    return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude), std::sin(latitude)};
}

/// As a plot with coordinates of its own does.
bool startsAtOrigin(const Box &box) { return box.grown(0.05 * box.longerSide()).contains({0, 0}); }

/// Small numbers can be true of a local plot, so they must also name a place where the CRS is used.
bool looksLikeDegrees(const Footprint &footprint)
{
    const Box box = boundsOf(footprint.sample);
    const QgsRectangle use = footprint.crs.bounds();
    return !footprint.crs.isGeographic() && !startsAtOrigin(box) && box.longerSide() < 20 && !use.isEmpty() &&
           use.buffered(1).contains(QgsPointXY((box.left + box.right) / 2, (box.bottom + box.top) / 2));
}

} // namespace

QString nameOf(const QgsCoordinateReferenceSystem &crs)
{
    return !crs.authid().isEmpty() ? crs.authid() : !crs.description().isEmpty() ? crs.description() : crs.toProj();
}

double unnoticedShiftIn(const QgsCoordinateReferenceSystem &crs) { return crs.isGeographic() ? 5e-6 : 0.5; }

bool agreeAt(const Point &place, const QgsCoordinateReferenceSystem &one, const QgsCoordinateReferenceSystem &other)
{
    if (!isKnown(one))
        return true;
    const Point moved = transformed(QgsCoordinateTransform(one, other, QgsCoordinateTransformContext()), place);
    return isKnown(other) && distanceBetween(moved, place) <= unnoticedShiftIn(one);
}

double halfTurnIn(const QgsCoordinateReferenceSystem &crs, const QgsPointXY &place)
{
    if (crs.isGeographic())
        return 180;
    const Route route(wgs84(), crs, {}, {});
    const double latitude = route.back(Point{place.x(), place.y()}).y;
    return 2 * std::abs(route.forward({45, latitude}).x - route.forward({-45, latitude}).x);
}

bool couldBeDegrees(const std::vector<Point> &sample)
{
    const Box box = boundsOf(sample);
    return !box.empty() && !startsAtOrigin(box) && box.left >= -180 && box.right <= 360 && box.bottom >= -90 &&
           box.top <= 90;
}

std::vector<Point> locateOnGlobe(const Footprint &footprint, const QgsCoordinateTransformContext &context)
{
    const QgsCoordinateTransform out(footprint.crs, wgs84(), context);
    const QgsCoordinateTransform back(wgs84(), footprint.crs, context);
    if (footprint.sample.empty() || footprint.crs.toProj().isEmpty() || !out.isValid())
        return {};
    const Point &example = footprint.sample.front();
    const std::string cure = footprint.isTable ? say("Give its true CRS as TABLE_CRS")
                                               : say(R"(Give the layer its true CRS with "Assign projection")");
    if (looksLikeDegrees(footprint))
        refuse("The coordinates of {}, such as ({}, {}), look like degrees, and cannot belong to its CRS, {}. {}; it "
               "is probably EPSG:4326.",
               footprint.layer, example.x, example.y, nameOf(footprint.crs), cure);
    std::vector<Point> places;
    for (const Point &point : footprint.sample) {
        const Point place = transformed(out, point);
        const Point again = transformed(back, place);
        const bool possible = footprint.crs.isGeographic()
                                  ? std::abs(point.x) <= 400 && std::abs(place.y) <= 90
                                  : std::abs(again.y - point.y) < 1000 && std::abs(point.x) < 2e8;
        if (possible)
            places.push_back(place);
    }
    if (2 * places.size() <= footprint.sample.size())
        refuse("The coordinates of {}, such as ({}, {}), cannot belong to its CRS, {}. {}, or check whether x and y "
               "are swapped.",
               footprint.layer, example.x, example.y, nameOf(footprint.crs), cure);
    return places;
}

Point middleOf(const std::vector<Point> &places)
{
    // The middle of their box in space, which is blind to the antimeridian and to where the vertices crowd.
    std::array<double, 3> low{1, 1, 1};
    std::array<double, 3> high{-1, -1, -1};
    for (const Point &place : places)
        for (std::size_t axis = 0; axis < 3; ++axis) {
            low[axis] = std::min(low[axis], onSphere(place)[axis]);
            high[axis] = std::max(high[axis], onSphere(place)[axis]);
        }
    const double x = low[0] + high[0];
    const double y = low[1] + high[1];
    const Point middle{std::atan2(y, x) / radiansPerDegree,
                       std::atan2(low[2] + high[2], std::hypot(x, y)) / radiansPerDegree};

    const std::array<double, 3> centre = onSphere(middle);
    double cosine = 1;
    for (const Point &place : places) {
        const std::array<double, 3> other = onSphere(place);
        cosine = std::min(cosine, centre[0] * other[0] + centre[1] * other[1] + centre[2] * other[2]);
    }
    // There an equal-area plane is 4 % off in distance.
    constexpr double widestKilometres = 3500;
    if (const double kilometres = std::acos(std::max(cosine, -1.0)) * equatorialRadius / 1000;
        kilometres > widestKilometres)
        refuse("The data reach {} km from their middle, which is too widespread for one plane; {} km is the most. Map "
               "them region by region, and look for stray points.",
               kilometres, widestKilometres);
    return middle;
}

Distortion distortionOf(const QgsCoordinateReferenceSystem &crs, double metresPerUnit, const std::vector<Point> &places,
                        const QgsCoordinateTransformContext &context)
{
    const QgsCoordinateTransform transform(wgs84(), crs, context);
    Distortion worst;
    for (Point place : places) {
        place.y = std::clamp(place.y, -89.9, 89.9);
        const double latitude = place.y * radiansPerDegree;
        const double flattening = 1 - squaredEccentricity * square(std::sin(latitude));
        const double acrossRadius = equatorialRadius / std::sqrt(flattening);
        const double metresEast = radiansPerDegree * acrossRadius * std::cos(latitude);
        const double metresNorth = radiansPerDegree * acrossRadius * (1 - squaredEccentricity) / flattening;
        // Steps towards the prime meridian, so as not to cross the edge of a world map.
        const double step = place.x > 0 ? -10 : 10;
        const Point here = transformed(transform, place);
        const auto stretch = [&](const Point &to) {
            const Point there = transformed(transform, to);
            return Point{(there.x - here.x) * metresPerUnit / step, (there.y - here.y) * metresPerUnit / step};
        };
        const Point east = stretch({place.x + step / metresEast, place.y});
        const Point north = stretch({place.x, place.y + step / metresNorth});
        const double area = std::abs(east.x * north.y - east.y * north.x);
        if (std::isnan(area))
            return {infinity, infinity};
        worst.area = std::max(worst.area, std::abs(area - 1));
        worst.distance = std::max(
            {worst.distance, std::abs(std::hypot(east.x, east.y) - 1), std::abs(std::hypot(north.x, north.y) - 1)});
    }
    return worst;
}

} // namespace ppkrige
