#include "../../crs/globe.h"
#include "../../messages.h"
#include "core/support/ranges.h"
#include "downloads.h"
#include "table.h"

#include <QDir>
#include <QFileInfo>

namespace ppkrige {
namespace {

/// As QGIS and GDAL write it beside a CSV. Without the .csvt, a .prj of that name is a Shapefile's.
QgsCoordinateReferenceSystem crsBeside(const QString &path)
{
    const QFileInfo table(path);
    const QString stem = table.dir().filePath(table.completeBaseName());
    QFile projection(stem + ".prj");
    if (table.suffix().toLower() != "csv" || !QFile::exists(stem + ".csvt") || QFile::exists(stem + ".shp") ||
        !projection.open(QIODevice::ReadOnly))
        return {};
    return crsFromWkt(QString::fromUtf8(projection.readAll()));
}

bool anyLieIn(const std::vector<Point> &outline, const PointPattern &points)
{
    const Box box = boundsOf(outline);
    return anyOf(points, [&](const Point &point) { return box.contains(point); });
}

struct ChosenCrs {
    QgsCoordinateReferenceSystem crs;
    std::string reason;
};

/// Invalid if nothing declares one.
ChosenCrs declaredCrs(const TableLayout &layout, const VectorInput &input, const TableRequest &request)
{
    if (request.crs.isValid())
        return {request.crs, say("as given")};
    // A delimited text layer in which QGIS could read no coordinates at all comes as a table.
    if (!input.hasGeometry() && isKnown(input.crs))
        return {input.crs, say("as set for the layer")};
    const auto stored = crsBeside(input.location.path);
    const bool fits = isKnown(stored) && (stored.isGeographic() || !layout.inDegrees());
    return fits ? ChosenCrs{stored, say("as its .prj file says")} : ChosenCrs();
}

ChosenCrs likelyCrs(const TableLayout &layout, const PointPattern &points, const Footprint &searched)
{
    if (layout.inDegrees())
        return {wgs84(), say("as usual for longitude and latitude")};
    if (isKnown(searched.crs) && !searched.crs.isGeographic() && !anyLieIn(searched.sample, points) &&
        anyLieIn(locateOnGlobe(searched, {}), points))
        return {wgs84(), say("since only as degrees do they lie in {}", searched.layer)};
    return {searched.crs, say("like {}", searched.layer)};
}

void accountFor(const TableLayout &layout, const ChosenCrs &chosen, const VectorInput &input, const Progress &progress)
{
    const QString x = layout.nameOf(layout.x);
    const QString y = layout.nameOf(layout.y);
    progress.inform(say(R"({} is read as a table{}, with x in the column "{}" and y in "{}"{}.)", input.label,
                        layout.sheet.name.isEmpty() ? "" : say(R"(, from "{}")", layout.sheet.name), x, y,
                        isKnown(chosen.crs) ? say(", in {}, {}", nameOf(chosen.crs), chosen.reason) : ""));
    if (const auto named = coordinateColumnsIn({x, y}, {});
        !named.empty() && named[0].x == 1 && named[0].kind != CoordinateColumns::Kind::Plain)
        progress.warn(say(R"(X_FIELD is "{}" and Y_FIELD is "{}", which by their names are the wrong way round. x is )"
                          "the longitude or easting.",
                          x, y));
}

} // namespace

bool isTable(const VectorInput &input, const TableRequest &request)
{
    return input && (!input.hasGeometry() || !request.xField.isEmpty() || !request.yField.isEmpty());
}

FoundPoints pointsOfTable(const VectorInput &input, const TableRequest &request, const CountField &countField,
                          const Footprint &searched, const Progress &progress)
{
    const bool wantsSearches = countField.ofPlots && !countField.hasFinds();
    TableLayout layout = layoutOf(sheetsOf(input, wantsSearches, progress), input, request, countField, progress);
    ChosenCrs chosen = declaredCrs(layout, input, request);
    const bool isDeclared = chosen.crs.isValid();
    if (isDeclared && !chosen.crs.isGeographic())
        layout.kind = CoordinateColumns::Kind::Plain;
    FoundPoints found = pointsInRows(layout, input, countField, progress);
    chosen = isDeclared ? chosen : likelyCrs(layout, found.points, searched);
    found.crs = chosen.crs;
    // Coordinates that are evidently in some other grid may have kept a column of zones from before.
    if (!found.zones.isEmpty() &&
        (found.crs.toProj().contains("=utm") || !(isDeclared || anyLieIn(searched.sample, found.points))))
        joinUtmZones(found, layout, searched, progress);
    accountFor(layout, found.crs == chosen.crs ? chosen : ChosenCrs(), input, progress);
    if (layout.x == layout.y && !layout.xComesFirst && searched.sample.empty())
        progress.warn(
            say(R"(Nothing tells the order of the coordinates in the column "{}", so the latitude is taken to )"
                "come first. Give that column alone as Y_FIELD if it does, and as X_FIELD if not.",
                layout.nameOf(layout.x)));
    if (!countField.ofPlots && roleOf(input.location.gdalPath) == FileOfDownload::Searches)
        progress.warn(say("By its name, {} lists the visits that were made, and not what was found. Give the other "
                          "table of the download as INPUT.",
                          input.label));
    return found;
}

} // namespace ppkrige
