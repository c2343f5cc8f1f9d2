#include "plane.h"

#include "../compat.h"
#include "../messages.h"
#include "core/support/ranges.h"
#include "globe.h"

#include <QTransform>
#include <qgsexception.h>

#include <cmath>

namespace ppkrige {
namespace {

void warnOfNoCrs(const std::vector<Footprint> &layers, const Progress &progress)
{
    const auto inDegrees = [](const Footprint &layer) { return layer.sample.empty() || couldBeDegrees(layer.sample); };
    const Footprint &first = layers.front();
    const std::string cure =
        first.isTable ? say("give the table's as TABLE_CRS") : say(R"(give each its own with "Assign projection")");
    if (first.sample.empty() || !allOf(layers, inDegrees))
        return progress.warn(say("No layer has a coordinate reference system, so the coordinates are taken to be in "
                                 "metres. If they are not, {}.",
                                 cure));
    progress.warn(say("No layer has a coordinate reference system, so the coordinates are taken to be in metres. But "
                      "those of {}, such as ({}, {}), look like degrees, and then every density is wrong. If so, {}; "
                      "it is probably EPSG:4326.",
                      first.layer, first.sample.front().x, first.sample.front().y, cure));
}

} // namespace

double metresIn(const QgsCoordinateReferenceSystem &crs)
{
    // QGIS has one foot, but the survey foot is two parts in a million longer: metres, at state plane coordinates.
    if (crs.toProj().contains("+units=us-ft"))
        return 1200.0 / 3937;
    const QString factor = crs.toProj().section("+to_meter=", 1).section(' ', 0, 0);
    return factor.toDouble() > 0 ? factor.toDouble()
                                 : QgsUnitTypes::fromUnitToUnitFactor(crs.mapUnits(), compat::metres);
}

bool isKnown(const QgsCoordinateReferenceSystem &crs)
{
    return crs.isValid() && !crs.description().startsWith("Undefined", Qt::CaseInsensitive);
}

Plane::Plane(const std::vector<Footprint> &layers, const QgsCoordinateTransformContext &context,
             const Progress &progress, Measures measures)
    : m_context(context)
{
    const auto first =
        std::find_if(layers.begin(), layers.end(), [](const Footprint &layer) { return isKnown(layer.crs); });
    if (first == layers.end()) {
        warnOfNoCrs(layers, progress);
        return;
    }
    m_fallback = m_crs = first->crs;
    std::vector<Point> places;
    for (Footprint layer : layers) {
        if (!isKnown(layer.crs))
            progress.warn(say("There is no coordinate reference system for {}, so that of {} is assumed.", layer.layer,
                              first->layer));
        layer.crs = assumed(layer.crs);
        if (layer.crs.isGeographic())
            completeParallels(layer.sample);
        const std::vector<Point> located = locateOnGlobe(layer, context);
        if (located.empty() && !layer.sample.empty() && layer.crs != m_crs)
            refuse("There is no way to transform {} to the CRS of {}. Give both layers the same CRS.", layer.layer,
                   first->layer);
        if (layer.anchors)
            places.insert(places.end(), located.begin(), located.end());
    }
    m_metresPerUnit = metresIn(m_crs);
    if (places.empty()) {
        if (m_crs.isGeographic())
            refuse("The CRS of {} is in degrees, and cannot be tied to the Earth. Reproject the layers to metres.",
                   first->layer);
        return;
    }
    const Point middle = middleOf(places);
    const Distortion distortion =
        m_crs.isGeographic() ? Distortion{infinity} : distortionOf(m_crs, m_metresPerUnit, places, context);
    if (distortion.area <= 0.02 && (measures == Measures::Areas || distortion.distance <= 0.02)) {
        if (distortion.distance > 0.1)
            progress.warn(say("The CRS keeps areas, but distorts distances by up to {} % here, and with them the "
                              "shape of clusters. Reproject to a local CRS to avoid that.",
                              std::round(100 * distortion.distance)));
        return;
    }
    const QString definition = QString("+proj=laea +lat_0=%1 +lon_0=%2 +datum=WGS84 +units=m +no_defs")
                                   .arg(middle.y, 0, 'f', 3)
                                   .arg(middle.x, 0, 'f', 3);
    progress.inform(say("The input's CRS {}, so the work and the rasters are in a local equal-area one: {}",
                        m_crs.isGeographic()     ? say("is in degrees")
                        : distortion.area > 0.02 ? say("distorts areas by over 2 % here")
                                                 : say("distorts lengths by over 2 % here"),
                        definition));
    m_crs = crsFromProj(definition);
    m_metresPerUnit = 1;
}

QgsCoordinateReferenceSystem Plane::assumed(const QgsCoordinateReferenceSystem &crs) const
{
    return isKnown(crs) ? crs : m_fallback;
}

bool Plane::reprojects(const QgsCoordinateReferenceSystem &from) const
{
    return m_crs.isValid() && assumed(from) != m_crs;
}

Route Plane::routeFrom(const QgsCoordinateReferenceSystem &from) const
{
    return Route(reprojects(from) ? assumed(from) : m_crs, m_crs, {m_fallback, wgs84()}, m_context);
}

void Plane::project(PointPattern &points, const QgsCoordinateReferenceSystem &from, const Progress &progress) const
{
    if (reprojects(from)) {
        const Route route = routeFrom(from);
        const bool inDegrees = assumed(from).isGeographic();
        for (CountedPoint &point : points) {
            progress.check();
            const bool impossible = inDegrees && (std::abs(point.x) > 400 || std::abs(point.y) > 100);
            static_cast<Point &>(point) = impossible ? Point{noData, noData} : route.forward(point);
        }
    }
    for (Point &point : points)
        point = {point.x * m_metresPerUnit, point.y * m_metresPerUnit};
}

void Plane::project(std::vector<QgsGeometry> &polygons, const QgsCoordinateReferenceSystem &from, const QString &layer,
                    const Progress &progress) const
{
    if (reprojects(from)) {
        const Route route = routeFrom(from);
        // One step for the whole layer, so that neighbours split their shared edges alike.
        const double unit = metresIn(assumed(from));
        const bool inDegrees = assumed(from).isGeographic();
        double step = 200 / unit;
        for (QgsGeometry &polygon : polygons) {
            if (inDegrees)
                polygon = withContinuousLongitudes(polygon);
            step = std::max(step, polygon.boundingBox().height() / 200);
        }
        for (QgsGeometry &polygon : polygons) {
            progress.check();
            if (polygon.isNull())
                continue;
            // On a world map, an edge across the antimeridian seems to go the long way round.
            const double width = polygon.boundingBox().width();
            // An invalid one would lose ground at the seam, and is left to be repaired.
            const bool hasSeam = inDegrees && width >= 360 && polygon.isGeosValid();
            if (inDegrees || width * unit < halfTheEquator)
                polygon = polygon.densifyByDistance(std::max(step, width / 5000));
            polygon.get()->transformVertices([&](const QgsPoint &vertex) {
                progress.check();
                const Point moved = route.forward({inDegrees ? withinOneTurn(vertex.x()) : vertex.x(), vertex.y()});
                if (std::isnan(moved.x))
                    refuse("The coordinates ({}, {}) in {} cannot belong to its CRS, or lie too far from the survey. "
                           "Correct or remove that polygon.",
                           vertex.x(), vertex.y(), layer);
                return QgsPoint(moved.x, moved.y);
            });
            // The two sides of a polar cap meet along a meridian. This closes that seam, though rounding left a gap.
            if (constexpr double seam = 1e-3; hasSeam)
                polygon = polygon.buffer(seam, 1).buffer(-seam, 1);
        }
    }
    if (m_metresPerUnit != 1)
        for (QgsGeometry &polygon : polygons)
            polygon.transform(QTransform::fromScale(m_metresPerUnit, m_metresPerUnit));
}

Box Plane::boxAround(const Footprint &footprint) const
{
    PointPattern points;
    for (const Point &point : footprint.sample)
        points.push_back({point});
    project(points, footprint.crs, {});
    eraseIf(points, [](const Point &p) { return std::isnan(p.x); });
    return boundsOf(points);
}

QgsRectangle Plane::inUnits(const Box &box) const
{
    return QgsRectangle(box.left / m_metresPerUnit, box.bottom / m_metresPerUnit, box.right / m_metresPerUnit,
                        box.top / m_metresPerUnit);
}

QgsRectangle Plane::unproject(const Box &box, const QgsCoordinateReferenceSystem &crs) const
{
    if (!reprojects(crs))
        return inUnits(box);
    try {
        const QgsRectangle there = routeFrom(crs).back(inUnits(box.grown(0.01 * box.longerSide())));
        // Near the antimeridian, a layer may count its longitudes either way.
        const bool ambiguous = assumed(crs).isGeographic() && (there.width() > 180 || there.xMinimum() < 0);
        return ambiguous ? QgsRectangle(-360, there.yMinimum(), 360, there.yMaximum()) : there;
    } catch (const QgsCsException &) {
        return {};
    }
}

} // namespace ppkrige
