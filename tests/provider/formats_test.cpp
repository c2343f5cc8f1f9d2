#include "core/support/errors.h"
#include "files.h"
#include "provider/output/raster_writer.h"
#include "provider/output/staging.h"

#include <QDir>
#include <qgsproject.h>
#include <qgsrasterfilewriter.h>
#include <qgsrasterlayer.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

namespace ppkrige::test {
namespace {

using ::testing::AnyOf;
using ::testing::IsSupersetOf;
using ::testing::Not;

QString inNewFolder(const QString &ending)
{
    const QDir folder(scratch(""));
    folder.mkpath(".");
    return folder.filePath("out 1." + ending);
}

/// A refusal must come before the work, which logs `work`, and leave nothing.
bool isRefusedAtOnce(const Outcome &outcome, const QString &path, const char *work)
{
    if (outcome.error.empty())
        return false;
    EXPECT_THAT(outcome.error, AnyOf(HasSubstr("cannot hold the result"), HasSubstr("cannot hold decimal values")));
    EXPECT_THAT(outcome.log, Not(HasSubstr(work)));
    EXPECT_TRUE(QFileInfo(path).dir().isEmpty(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot));
    return true;
}

QgsCoordinateTransform toUtm(const QgsMapLayer &layer)
{
    EXPECT_TRUE(layer.crs().isValid());
    return QgsCoordinateTransform(layer.crs(), QgsCoordinateReferenceSystem(utm), QgsProject::instance());
}

void expectSameRaster(const QString &path, const QString &reference)
{
    QgsRasterLayer got(path);
    QgsRasterLayer want(reference);
    ASSERT_TRUE(got.isValid());
    EXPECT_LT(toUtm(got).transform(got.extent().center()).distance(toUtm(want).transform(want.extent().center())), 1);
    const auto cellsOf = [&](QgsRasterLayer &layer) {
        const std::unique_ptr<QgsRasterBlock> block(
            layer.dataProvider()->block(1, layer.extent(), want.width(), want.height()));
        Raster cells(Grid{0, 0, 1, want.height(), want.width()});
        for (Index cell = 0; cell < cells.size(); ++cell)
            cells[cell] = block->isNoData(cell) ? -1000 : block->value(cell);
        return cells;
    };
    EXPECT_EQ(cellsOf(want)[0], -1000);
    EXPECT_LT(largestDifference(cellsOf(got), cellsOf(want)), 0.05);
}

/// The middle of each feature, from the origin, in the order of x.
std::vector<Point> middlesOf(const QgsVectorLayer &layer)
{
    std::vector<Point> middles;
    QgsFeature feature;
    for (QgsFeatureIterator features = layer.getFeatures(); features.nextFeature(feature);) {
        const QgsPointXY middle = toUtm(layer).transform(feature.geometry().boundingBox().center());
        middles.push_back({middle.x() - origin.x, middle.y() - origin.y});
    }
    std::sort(middles.begin(), middles.end(), [](const Point &a, const Point &b) { return a.x < b.x; });
    return middles;
}

QStringList vectorEndings()
{
    return QgsVectorFileWriter::supportedFormatExtensions() + QStringList{"gdb", "mif", "dbf", "SHP", "unknown"};
}

bool isSpreadsheet(const QString &ending) { return QStringList{"csv", "xlsx", "ods", "dbf"}.contains(ending); }

} // namespace

TEST(AChosenRasterFormat, IsWrittenWhateverTheEndingWouldGive)
{
    const Plane plane({{"layer", QgsCoordinateReferenceSystem(utm), {origin}}}, {}, {});
    const Raster map =
        Raster::of({origin.x, origin.y, 10, 600, 700}, [](Index cell) { return cell % 7 == 0 ? noData : 1.5; });
    const ProtectedInputs none;
    for (const auto &[format, layout] : {std::pair("", ""), {"gtiff", ""}, {"COG", "COG"}}) {
        const QString path = inNewFolder("tif");
        Staging staging(none);
        RasterWriter(staging.stage(rasterTarget(path, format, {})), plane, origin, false)
            .write(RasterBands(map), 1, {{"Density"}, "per km²", {{"MODEL", "kept"}}}, {});
        staging.commit({});
        const Dataset file = openDataset(path, GDAL_OF_RASTER);
        ASSERT_TRUE(file) << format;
        EXPECT_EQ(QString(GDALGetMetadataItem(file.get(), "LAYOUT", "IMAGE_STRUCTURE")), layout);
        EXPECT_STREQ(GDALGetMetadataItem(file.get(), "MODEL", nullptr), "kept");
    }
    EXPECT_THROW(rasterTarget(inNewFolder("tif"), "PNG", {}), InputError);
}

TEST(EveryRasterFormat, GivesTheMapInItsPlaceWithItsGapsOrIsRefusedAtOnce)
{
    const QString diamond = layerOf(
        {"POLYGON((" + QStringList{at(0, 500), at(500, 0), at(1000, 500), at(500, 900), at(0, 500)}.join(',') + "))"});
    for (const QString &input : {plainSurvey()["INPUT"].toString(), inDegrees("INPUT")}) {
        const QVariantMap survey = with(plainSurvey(), {{"INPUT", input}, {"WINDOW", diamond}, {"CELL_SIZE", 40}});
        const QString reference = run("estimateintensity", with(survey, {{"OUTPUT", scratch(".tif")}})).path();
        std::vector<std::string> written;
        for (const QString &ending : QgsRasterFileWriter::supportedFormatExtensions() + QStringList{"asc", "TIF"}) {
            SCOPED_TRACE(ending.toStdString());
            const QString path = inNewFolder(ending);
            const Outcome outcome = run("estimateintensity", with(survey, {{"OUTPUT", path}}));
            if (isRefusedAtOnce(outcome, path, "Given model"))
                continue;
            expectSameRaster(outcome.path(), reference);
            EXPECT_EQ(run("estimateintensity", with(survey, {{"OUTPUT", path}})).error, "");
            written.push_back(ending.toStdString());
        }
        EXPECT_THAT(written, IsSupersetOf({"tif", "TIF", "asc", "bil", "sdat", "img", "nc", "gpkg"}));
    }
}

TEST(EveryVectorFormat, GivesThePointsInTheirPlaceOrIsRefusedAtOnce)
{
    const QString local = "+proj=tmerc +lon_0=9.3 +lat_0=47 +datum=WGS84 +units=ft";
    for (const QString &crs : {QString(utm), QString("EPSG:4326"), local}) {
        const QVariantMap process{{"WINDOW", converted(plainSurvey()["WINDOW"].toString(), ".gpkg", {"-t_srs", crs})},
                                  {"INTENSITY", 12}};
        const QgsVectorLayer reference(run("simulate", with(process, {{"OUTPUT", scratch(".gpkg")}})).path());
        EXPECT_EQ(reference.crs().toProj(), QgsVectorLayer(process["WINDOW"].toString()).crs().toProj());
        const std::vector<Point> want = middlesOf(reference);
        ASSERT_GT(want.size(), 3U);
        EXPECT_TRUE(std::all_of(want.begin(), want.end(), [](const Point &p) { return kilometre.contains(p); }));
        std::vector<std::string> written;
        for (const QString &ending : vectorEndings()) {
            SCOPED_TRACE((ending + " in " + crs).toStdString());
            const QString path = inNewFolder(ending);
            const Outcome outcome = run("simulate", with(process, {{"OUTPUT", path}}));
            if (isRefusedAtOnce(outcome, path, "points on"))
                continue;
            written.push_back(ending.toStdString());
            if (ending == "sql") {
                EXPECT_EQ(contentOf(outcome.path()).count("INSERT INTO"), length(want));
            } else if (isSpreadsheet(ending)) {
                EXPECT_NEAR(mean(column(outcome.path(), "x")) / reference.extent().center().x(), 1, 0.02);
            }
            if (ending == "sql" || (isSpreadsheet(ending) && ending != "csv"))
                continue;
            const std::vector<Point> got = middlesOf(QgsVectorLayer(outcome.path()));
            ASSERT_EQ(got.size(), want.size());
            for (std::size_t k = 0; k < got.size(); ++k)
                EXPECT_LT(std::hypot(got[k].x - want[k].x, got[k].y - want[k].y), 0.5);
        }
        EXPECT_THAT(written, IsSupersetOf({"gpkg", "shp", "SHP", "geojson", "json", "geojsonl", "gml", "kml", "gpx",
                                           "sqlite", "fgb", "gdb", "tab", "mif", "csv", "xlsx", "ods", "unknown"}));
    }
}

TEST(EveryVectorFormat, KeepsTotalsAndNullsOrIsRefusedAtOnce)
{
    const QVariantMap survey = with(plainSurvey(), {{"ZONES", layerOf({wktOf(kilometre), ""})}, {"CELL_SIZE", 50}});
    std::vector<std::string> written;
    for (const QString &ending : vectorEndings()) {
        SCOPED_TRACE(ending.toStdString());
        const QString path = inNewFolder(ending);
        const Outcome outcome = run("zonetotals", with(survey, {{"OUTPUT", path}}));
        if (isRefusedAtOnce(outcome, path, "Given model") || ending == "sql")
            continue;
        const QgsVectorLayer layer(outcome.path());
        QStringList totals;
        QgsFeature feature;
        for (QgsFeatureIterator features = layer.getFeatures(); features.nextFeature(feature);)
            totals << (feature.attribute("total").isNull() || feature.attribute("total") == ""
                           ? ""
                           : QString::number(feature.attribute("total").toDouble()));
        EXPECT_EQ(totals.join(',').toStdString(), std::to_string(nests().size()) + ",");
        written.push_back(ending.toStdString());
    }
    EXPECT_THAT(written, IsSupersetOf({"gpkg", "shp", "geojson", "gml", "sqlite", "gdb"}));
}

TEST(EveryVectorFormat, KeepsATableOrIsRefusedAtOnce)
{
    std::vector<std::string> written;
    for (const QString &ending : vectorEndings()) {
        SCOPED_TRACE(ending.toStdString());
        const QString path = inNewFolder(ending);
        const Outcome outcome =
            run("paircorrelation", with(plainSurvey(), {{"MAX_DISTANCE", 100}, {"STEPS", 2}, {"OUTPUT", path}}));
        if (isRefusedAtOnce(outcome, path, "Fitted model") || ending == "sql")
            continue;
        EXPECT_THAT(column(outcome.path(), "r"), ::testing::ElementsAre(50, 100));
        written.push_back(ending.toStdString());
    }
    EXPECT_THAT(written, IsSupersetOf({"gpkg", "shp", "dbf", "csv", "xlsx", "ods", "geojson", "sqlite"}));
}

TEST(Zones, MayBeCurvedOrHaveATextCalledFid)
{
    const QString disc = layerOf(
        {"CURVEPOLYGON(CIRCULARSTRING(" + at(-2000, -1300) + "," + at(3000, 2300) + "," + at(-2000, -1300) + "))"});
    const QString named =
        converted(layerOf({wktOf(kilometre)}, {"A1"}), ".shp", {"-sql", "SELECT geom, count AS \"FID\" FROM data"});
    for (const auto &[zones, ending] : {std::pair{disc, ".shp"}, {disc, ".geojson"}, {named, ".gpkg"}}) {
        const Outcome outcome =
            run("zonetotals", with(plainSurvey(), {{"ZONES", zones}, {"CELL_SIZE", 100}, {"OUTPUT", scratch(ending)}}));
        EXPECT_EQ(outcome.error, "");
        EXPECT_THAT(column(outcome.path(), "observed"), ::testing::ElementsAre(totalCount(nests())));
    }
}

TEST(Squares, AreInTheInputsCrsAndOnItsGround)
{
    for (const char *algorithm : {"optimalmesh", "crossvalidate"}) {
        const QgsVectorLayer squares(
            run(algorithm, with(plainSurvey(), {{"INPUT", inDegrees("INPUT")}, {"OUTPUT", scratch(".geojson")}}))
                .path());
        EXPECT_EQ(squares.crs().authid().toStdString(), "EPSG:4326");
        const Box box = boundsOf(middlesOf(squares));
        EXPECT_TRUE(box.left > 0 && box.top < 1000 && box.right < 1150 && box.bottom > -150 && box.area() > 5e5);
    }
}

TEST(Squares, StaySmallAcrossTheAntimeridian)
{
    for (const auto &[crs, widest] : {std::pair{"EPSG:4326", 0.01}, {"EPSG:3857", 1000.0}}) {
        const QStringList moved{"-s_srs", "+proj=tmerc +lon_0=180 +x_0=500510 +datum=WGS84", "-t_srs", crs};
        const QgsVectorLayer cells(
            run("optimalmesh",
                {{"INPUT", converted(plainSurvey()["INPUT"].toString(), ".gpkg", moved)}, {"OUTPUT", scratch(".gpkg")}})
                .path());
        EXPECT_GT(cells.featureCount(), 9);
        QgsFeature cell;
        for (QgsFeatureIterator features = cells.getFeatures(); features.nextFeature(cell);)
            EXPECT_LT(cell.geometry().boundingBox().width(), widest);
    }
}

} // namespace ppkrige::test
