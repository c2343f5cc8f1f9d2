#include "table_reader.h"

#include "../../crs/globe.h"
#include "../../messages.h"
#include "coordinate_names.h"
#include "rows.h"

#include <QDir>
#include <QFileInfo>

namespace ppkrige {
namespace {

bool endsInAny(const QString &path, const QStringList &endings)
{
    return endings.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
}

bool isWorkbook(const QString &path) { return endsInAny(path, {"xlsx", "xlsm", "xls", "ods"}); }

/// The file itself where that is all there is to the layer, since QGIS misreads titles, separators and encodings.
std::vector<Sheet> sheetsOf(const VectorInput &input, const Progress &progress)
{
    const LayerLocation &location = input.location;
    const bool readsFile = input.isAsStored && !location.path.isEmpty();
    if (readsFile && isWorkbook(location.path))
        return sheetsOfWorkbook(input);
    const bool isDelimited = location.provider == "delimitedtext";
    std::vector<Sheet> sheets;
    if (readsFile && (!input.source || input.storage == "CSV" || isDelimited))
        sheets = sheetsOfText(input);
    else
        warnOfUnreadData(input, progress);
    // A delimited text layer can have been set up with a separator that we do not try.
    if (sheets.empty() || isDelimited)
        sheets.push_back(sheetOfLayer(input));
    return sheets;
}

/// As QGIS and GDAL write it beside a CSV. Without the .csvt, a .prj of that name is a Shapefile's.
QgsCoordinateReferenceSystem crsBeside(const QString &path)
{
    const QFileInfo table(path);
    const QString stem = table.dir().filePath(table.completeBaseName());
    QFile projection(stem + ".prj");
    if (!endsInAny(path, {"csv"}) || !QFile::exists(stem + ".csvt") || QFile::exists(stem + ".shp") ||
        !projection.open(QIODevice::ReadOnly))
        return {};
    return crsFromWkt(QString::fromUtf8(projection.readAll()));
}

/// Whether points called x and y lie on the searched ground only if they are longitudes and latitudes.
bool fitOnlyAsDegrees(const PointPattern &points, const Footprint &searched)
{
    const auto countIn = [&](const std::vector<Point> &outline) {
        const Box box = boundsOf(outline);
        return std::count_if(points.begin(), points.end(), [&](const Point &point) { return box.contains(point); });
    };
    return isKnown(searched.crs) && !searched.crs.isGeographic() && countIn(searched.sample) == 0 &&
           countIn(locateOnGlobe(searched, {})) > 0;
}

struct ChosenCrs {
    QgsCoordinateReferenceSystem crs;
    std::string reason;
};

ChosenCrs crsOf(const TableLayout &layout, const PointPattern &points, const VectorInput &input,
                const TableRequest &request, const Footprint &searched)
{
    if (request.crs.isValid())
        return {request.crs, say("as given")};
    // A delimited text layer in which QGIS could read no coordinates at all comes as a table.
    if (!input.hasGeometry() && isKnown(input.crs))
        return {input.crs, say("as set for the layer")};
    if (const auto stored = crsBeside(input.location.path);
        isKnown(stored) && (stored.isGeographic() || !layout.inDegrees))
        return {stored, say("as its .prj file says")};
    if (layout.inDegrees)
        return {wgs84(), say("as usual for longitude and latitude")};
    if (fitOnlyAsDegrees(points, searched))
        return {wgs84(), say("since only as degrees do they lie in {}", searched.layer)};
    return {searched.crs, say("like {}", searched.layer)};
}

void logChoices(const TableLayout &layout, const ChosenCrs &chosen, const VectorInput &input, const Progress &progress)
{
    const QString x = layout.nameOf(layout.x);
    const QString y = layout.nameOf(layout.y);
    progress.inform(say(R"({} is read as a table{}, with x in the column "{}" and y in "{}"{}.)", input.label,
                        layout.sheet.name.isEmpty() ? "" : say(R"(, from the sheet "{}")", layout.sheet.name), x, y,
                        isKnown(chosen.crs) ? say(", in {}, {}", nameOf(chosen.crs), chosen.reason) : ""));
    const std::vector<CoordinatePair> named = coordinatePairsIn({x, y});
    if (!named.empty() && named.front().x == 1 && named.front().kind != CoordinatePair::Kind::Plain)
        progress.warn(say(R"(X_FIELD is "{}" and Y_FIELD is "{}", which by their names are the wrong way round. x is )"
                          "the longitude or easting.",
                          x, y));
}

} // namespace

bool couldBeTable(const QString &path)
{
    return QFileInfo(path).isFile() && (isWorkbook(path) || endsInAny(path, {"", "csv", "tsv", "psv", "txt", "text",
                                                                             "tab", "dat", "prn", "xyz", "zip", "gz"}));
}

bool isTable(const VectorInput &input, const TableRequest &request)
{
    return input && (!input.hasGeometry() || !request.xField.isEmpty() || !request.yField.isEmpty());
}

FoundPoints pointsOfTable(const VectorInput &input, const TableRequest &request, const CountField &countField,
                          const Footprint &searched, const Progress &progress)
{
    const TableLayout layout = layoutOf(sheetsOf(input, progress), input, request, countField, progress);
    FoundPoints found = pointsInRows(layout, input, countField, progress);
    const ChosenCrs chosen = crsOf(layout, found.points, input, request, searched);
    found.crs = chosen.crs;
    logChoices(layout, chosen, input, progress);
    return found;
}

} // namespace ppkrige
