#include "files.h"

#include <QFile>
#include <QUrl>
#include <qgsproject.h>
#include <qgsrasterlayer.h>

namespace ppkrige::test {
namespace {

Outcome totalOf(const QVariantMap &changes)
{
    return run("zonetotals",
               with(with(plainSurvey(), {{"ZONES", plainSurvey()["WINDOW"]}, {"OUTPUT", "memory:"}}), changes));
}

/// Enough to fill many pages of any format.
const PointPattern &manyPoints()
{
    static const PointPattern points = simulate(Window(kilometre), {Process::Poisson, 4e-3}, 1).points;
    return points;
}

/// A text that is cut between two records is a whole file, so the cut is a little off the middle.
void cutInHalf(const QString &path) { EXPECT_TRUE(QFile::resize(path, QFile(path).size() / 2 + 21)); }

/// The project's own way from ED50 / UTM 32 N, for as long as this lives: 300 m east, and then as from WGS 84's.
class ShiftedDatum {
public:
    ShiftedDatum(const QString &to, const QString &furtherSteps)
    {
        QgsCoordinateTransformContext context;
        context.addCoordinateOperation(QgsCoordinateReferenceSystem("EPSG:23032"), QgsCoordinateReferenceSystem(to),
                                       "+proj=pipeline +step +proj=affine +xoff=300" + furtherSteps);
        QgsProject::instance()->setTransformContext(context);
    }
    ~ShiftedDatum() { QgsProject::instance()->setTransformContext({}); }
    ShiftedDatum(const ShiftedDatum &) = delete;
    ShiftedDatum &operator=(const ShiftedDatum &) = delete;
};

} // namespace

TEST(DamagedLayer, CutShortIsRefusedOrReadWhole)
{
    const QString whole = layerOf(wktOf(manyPoints()), QString("1,").repeated(5000).split(','));
    for (const auto &[ending, part] : {std::pair{".shp", ".dbf"},
                                       {".shp", ".shp"},
                                       {".shp", ".shx"},
                                       {".gpkg", ".gpkg"},
                                       {".sqlite", ".sqlite"},
                                       {".fgb", ".fgb"},
                                       {".geojson", ".geojson"},
                                       {".geojsonl", ".geojsonl"},
                                       {".gml", ".gml"},
                                       {".kml", ".kml"},
                                       {".tab", ".dat"},
                                       {".tab", ".map"},
                                       {".mif", ".mid"}})
        for (const char *field : {"", "count"}) {
            SCOPED_TRACE(std::string(part) + " " + field);
            const QString path = converted(whole, ending);
            cutInHalf(path.section('.', 0, -2) + part);
            const Outcome outcome = totalOf({{"INPUT", path}, {"COUNT_FIELD", field}});
            if (outcome.error.empty())
                EXPECT_EQ(outcome.number("OBSERVED"), totalCount(manyPoints()));
            else
                EXPECT_THAT(outcome.error, HasSubstr("damaged"));
        }
}

TEST(DamagedLayer, WithABadPageIsRefusedAsPointsOrAsPolygons)
{
    const auto withBadPage = [](const QStringList &shapes) {
        QByteArray bytes = contentOf(converted(layerOf(shapes), ".gpkg", {"-lco", "SPATIAL_INDEX=NO"}));
        constexpr int page = 4096;
        return fileWith(bytes.replace((bytes.size() / page - 8) * page, page, QByteArray(page, '\x7f')), ".gpkg");
    };
    EXPECT_THAT(totalOf({{"INPUT", withBadPage(wktOf(manyPoints()))}}).error, HasSubstr("damaged"));
    for (const char *polygons : {"WINDOW", "ZONES", "EXCLUDE"})
        EXPECT_THAT(totalOf({{polygons, withBadPage(wktOf(bands(kilometre, 1500)))}}).error, HasSubstr("damaged"));
}

TEST(DamagedRaster, IsRefused)
{
    const auto counts = [] { return rasterOf(Grid::over(kilometre, 5), [](const Point &p) { return p.x / 1000; }); };
    const QString cut = translated(counts(), {"-of", "COG", "-co", "BLOCKSIZE=64", "-co", "OVERVIEWS=NONE"});
    cutInHalf(cut);
    const QString gone = counts();
    const QString virtualRaster = translated(gone, {}, ".vrt");
    QFile::remove(gone);
    for (const QString &path : {cut, virtualRaster})
        for (const QVariantMap &use : {QVariantMap{{"EFFORT", path}}, QVariantMap{{"COVARIATES", QStringList{path}}},
                                       QVariantMap{{"COUNTS", path}, {"INPUT", {}}, {"WINDOW", {}}}})
            EXPECT_THAT(totalOf(use).error, HasSubstr("could not be"));
}

TEST(Mask, IsExactlyQgiss)
{
    const QString plain = translated(
        rasterOf(Grid::over(kilometre, 100), [](const Point &p) { return std::floor(p.x / 100); }), {"-a_nodata", "0"});
    const QString scaled = translated(plain, {"-ot", "Int16", "-a_scale", "0.125", "-a_offset", "0"});
    for (const auto &[path, unit] : {std::pair{plain, 1.0}, {scaled, 0.125}})
        for (const bool ticked : {true, false})
            for (const QgsRasterRangeList &ranges :
                 {QgsRasterRangeList(), QgsRasterRangeList{{4 * unit, 4 * unit}},
                  QgsRasterRangeList{{2 * unit, 3 * unit}, {7 * unit, noData, QgsRasterRange::Exclusive}}}) {
                QgsRasterLayer &layer = rasterLayer(path);
                layer.dataProvider()->setUseSourceNoDataValue(1, ticked);
                layer.dataProvider()->setUserNoDataValue(1, ranges);
                const std::unique_ptr<QgsRasterBlock> shown(layer.dataProvider()->block(1, layer.extent(), 10, 10));
                double sum = 0;
                double searched = 0;
                double positive = 0;
                for (qgssize pixel = 0; pixel < 100; ++pixel)
                    if (!shown->isNoData(pixel)) {
                        sum += shown->value(pixel);
                        searched += 0.01;
                        positive += shown->value(pixel) > 0 ? 0.01 : 0;
                    }
                const Outcome counts = totalOf({{"COUNTS", layer.id()}, {"INPUT", {}}, {"WINDOW", {}}});
                EXPECT_NEAR(counts.number("OBSERVED"), sum, 1e-6);
                EXPECT_NEAR(counts.number("SURVEYED"), searched, 1e-9);
                // An effort is warped, and not read row by row.
                const Outcome mesh = run("optimalmesh", with(plainSurvey(), {{"EFFORT", layer.id()}}));
                EXPECT_THAT(mesh.log, HasSubstr("on " + QString::number(positive).toStdString() + " km²"));
            }
}

TEST(DatumTransformation, OfTheProjectMovesRastersAsItDoesVectors)
{
    const Box before{-300, 0, 200, 1000};
    const QVariantMap shifted{{"EFFORT", translated(rasterOf(Grid::over(before, 50), [](const Point &) { return 1; }),
                                                    {"-a_srs", "EPSG:23032"})},
                              {"ZONES", layerOf({wktOf(before), wktOf(Box{200, 0, 700, 1000})}, {}, "EPSG:23032")}};
    const double inWesternHalf = totalCount(pointsWithin(nests(), Window(Box{0, 0, 500, 1000})));
    const auto expectWesternHalf = [&](const QString &points) {
        const QString zones = totalOf(with(shifted, {{"INPUT", points}, {"OUTPUT", scratch(".gpkg")}})).path();
        EXPECT_THAT(column(zones, "surveyed"),
                    ::testing::ElementsAre(::testing::DoubleNear(1, 0.005), ::testing::DoubleNear(0, 0.005)));
        EXPECT_NEAR(column(zones, "observed").at(0), inWesternHalf, 2);
    };
    {
        const ShiftedDatum datum(utm, "");
        expectWesternHalf(plainSurvey()["INPUT"].toString());
    }
    // Here the work is in a plane of our own, to which the project has no transformation.
    const ShiftedDatum datum(
        "EPSG:4326", " +step +inv +proj=utm +zone=32 +ellps=WGS84 +step +proj=unitconvert +xy_in=rad +xy_out=deg");
    expectWesternHalf(inDegrees("INPUT"));
}

TEST(Longitudes, FromZeroTo360AreThoseFromMinus180)
{
    const QString raster = rasterOf(Grid::over(kilometre, 10), [](const Point &p) { return p.x + p.y / 3; });
    const QStringList moved{"-a_srs", "EPSG:32629"};
    const auto trendWith = [&](const QString &left, const QString &right) {
        const QString covariate = translated(raster, {"-a_srs", "EPSG:4326", "-a_ullr", left, "47.87", right, "47.85"});
        return readRaster(
            run("estimateintensity",
                with(plainSurvey(), {{"INPUT", converted(plainSurvey()["INPUT"].toString(), ".gpkg", moved)},
                                     {"WINDOW", converted(plainSurvey()["WINDOW"].toString(), ".gpkg", moved)},
                                     {"COVARIATES", QStringList{covariate}},
                                     {"OUTPUT", scratch(".tif")},
                                     {"OUTPUT_TREND", scratch(".tif")}}))
                .path("OUTPUT_TREND"));
    };
    const Raster want = trendWith("-9.005", "-8.98");
    EXPECT_GT(want.largest(), 1.01 * want.sum() / 1e4);
    EXPECT_LT(largestDifference(trendWith("350.995", "351.02"), want), 0.01 * want.largest());
}

TEST(GeometryCollections, KeepTheirCrsAndTheirParts)
{
    const auto collected = [](const QStringList &parts, const QStringList &counts = {}) {
        QStringList collections;
        for (const QString &part : parts)
            collections << "GEOMETRYCOLLECTION(" + part + ")";
        return converted(layerOf(collections, counts), ".gpkg", {"-t_srs", "EPSG:4326"});
    };
    const QString nested = "MULTIPOINT(" + wktOf(nests()).mid(9).join(',').remove("POINT") + ")";
    const Outcome points = totalOf({{"INPUT", collected(wktOf(nests()).mid(0, 9) << nested)},
                                    {"ZONES", collected({wktOf(kilometre.grown(-100))})},
                                    {"OUTPUT", scratch(".gpkg")}});
    EXPECT_EQ(points.error + points.warnings, "");
    EXPECT_NEAR(points.number("OBSERVED"), totalCount(pointsWithin(nests(), Window(kilometre.grown(-100)))), 1e-6);
    const Outcome plots =
        totalOf({{"INPUT", collected({wktOf(Box{100, 100, 200, 200}), wktOf(Box{500, 100, 600, 200})}, {"7", "5"})},
                 {"COUNT_FIELD", "count"},
                 {"WINDOW", {}}});
    EXPECT_EQ(plots.number("OBSERVED"), 12);
}

TEST(DelimitedTextLayer, TellsOfRowsThatQgisDropped)
{
    const auto layerWith = [](int withCommas) {
        QByteArray text = "x;y\n";
        for (int k = 0; k < 40; ++k)
            text += at(nests()[k].x, nests()[k].y).replace(' ', ';').replace('.', k < withCommas ? ',' : '.').toUtf8() +
                    '\n';
        return layerFrom(QUrl::fromLocalFile(fileWith(text, ".csv")).toEncoded() +
                             "?delimiter=;&xField=x&yField=y&crs=EPSG:32632",
                         "delimitedtext");
    };
    EXPECT_EQ(totalOf({{"INPUT", layerWith(0)}}).warnings, "");
    EXPECT_THAT(totalOf({{"INPUT", layerWith(15)}}).warnings, HasSubstr("coordinates in 15 of the 40 rows"));
    EXPECT_EQ(totalOf({{"INPUT", layerWith(40)}}).number("OBSERVED"), 40);
    EXPECT_THAT(totalOf({{"INPUT", layerOf({"", "", ""})}}).error, HasSubstr("coordinates of its 3 records"));
}

} // namespace ppkrige::test
