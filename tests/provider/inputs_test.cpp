#include "files.h"

#include <QLocale>
#include <QUrl>
#include <qgsvectorlayer.h>

#include <locale>

namespace ppkrige::test {
namespace {

Raster estimated(const QVariantMap &changes) { return mapped("estimateintensity", with(plainSurvey(), changes)); }

QString points() { return plainSurvey()["INPUT"].toString(); }

QString window() { return plainSurvey()["WINDOW"].toString(); }

void expectSameMap(const QVariantMap &changes, const QVariantMap &reference = {})
{
    const Raster want = estimated(reference);
    EXPECT_LT(largestDifference(estimated(changes), want), 1e-5 * want.largest());
}

/// For maps on other grids: both are brought to one in `home`, where the survey is the kilometre square.
void expectSameOnTheGround(const QVariantMap &changes, const QString &home = utm)
{
    const auto onTheGround = [](const QVariantMap &values, const QString &crs) {
        const Outcome outcome = run(
            "estimateintensity", with(with(plainSurvey(), values), {{"CELL_SIZE", 2.5}, {"OUTPUT", scratch(".tif")}}));
        EXPECT_EQ(outcome.error, "");
        return outcome.error.empty()
                   ? readRaster(
                         warped(outcome.path(), QStringList{"-t_srs", crs, "-r", "bilinear", "-tr", "10", "10", "-te"} +
                                                    (at(20, 20) + " " + at(980, 980)).split(' ')))
                   : Raster();
    };
    static const Raster want = onTheGround({}, utm);
    EXPECT_LT(largestDifference(onTheGround(changes, home), want), 0.01 * want.largest());
}

QVariantMap bothIn(const QString &crs, const QString &home = utm)
{
    const QStringList arguments{"-s_srs", home, "-t_srs", crs};
    return {{"INPUT", converted(points(), ".gpkg", arguments)}, {"WINDOW", converted(window(), ".gpkg", arguments)}};
}

/// UTM in all but its central meridian, so that the same survey can be put anywhere along its parallel.
QString zoneAbout(double longitude)
{
    return QString("+proj=tmerc +lon_0=%1 +k=0.9996 +x_0=500500 +datum=WGS84 +units=m").arg(longitude);
}

QString polygon(const QStringList &corners) { return "((" + corners.join(',') + "," + corners.front() + "))"; }

} // namespace

TEST(SameMap, InDegrees) { expectSameOnTheGround(bothIn("EPSG:4326")); }

TEST(SameMap, InWebMercator) { expectSameOnTheGround(bothIn("EPSG:3857")); }

TEST(SameMap, InFeetWhichTheOutputKeeps)
{
    const QVariantMap feet = bothIn("+proj=utm +zone=32 +datum=WGS84 +units=us-ft");
    expectSameOnTheGround(feet);
    EXPECT_NEAR(estimated(feet).grid().cell, 10 * 3937.0 / 1200, 1e-9);
    EXPECT_NEAR(estimated(with(feet, {{"AREA_UNIT", 3}})).largest() / estimated(feet).largest(),
                square(1200.0 / 3937) / 1e6, 1e-12);
}

TEST(SameMap, AcrossTwoUtmZones)
{
    expectSameOnTheGround(bothIn("EPSG:4326", zoneAbout(12)), zoneAbout(12));
    expectSameOnTheGround(with(bothIn(utm, zoneAbout(12)), {{"WINDOW", bothIn("EPSG:32633", zoneAbout(12))["WINDOW"]}}),
                          zoneAbout(12));
}

TEST(SameMap, AcrossTheAntimeridianWholeOrSplit)
{
    const QVariantMap across = bothIn("EPSG:4326", zoneAbout(180));
    expectSameOnTheGround(across, zoneAbout(180));
    const QString halves = layerOf({wktOf(Box{0, 0, 499.9999, 1000}), wktOf(Box{500.0001, 0, 1000, 1000})});
    expectSameOnTheGround(
        with(across, {{"WINDOW", converted(halves, ".gpkg", {"-s_srs", zoneAbout(180), "-t_srs", "EPSG:4326"})}}),
        zoneAbout(180));
    expectSameOnTheGround(bothIn("EPSG:3857", zoneAbout(180)), zoneAbout(180));
}

TEST(SameMap, WithEachLayerInAnotherCrs)
{
    expectSameOnTheGround({{"INPUT", bothIn("EPSG:3857")["INPUT"]}, {"WINDOW", bothIn("EPSG:3035")["WINDOW"]}});
    expectSameOnTheGround({{"WINDOW", bothIn("EPSG:4326")["WINDOW"]}});
}

TEST(SameMap, WithNoCrsAndAWarning)
{
    const QVariantMap bare{{"INPUT", layerOf(wktOf(nests()), {}, "")}, {"WINDOW", layerOf({wktOf(kilometre)}, {}, "")}};
    expectSameMap(bare);
    expectSameMap({{"INPUT", bare["INPUT"]}});
    EXPECT_THAT(run("estimateintensity", with(bare, {{"OUTPUT", scratch(".tif")}})).warnings,
                HasSubstr("taken to be in metres"));
}

TEST(SameMap, FromShapefileAndGeoJson)
{
    for (const char *ending : {".shp", ".geojson"})
        expectSameMap({{"INPUT", converted(points(), ending)}, {"WINDOW", converted(window(), ending)}});
}

TEST(SameMap, FromKmlAndGpx)
{
    expectSameOnTheGround({{"INPUT", converted(points(), ".kml")}, {"WINDOW", converted(window(), ".kml")}});
    expectSameOnTheGround(
        {{"INPUT", converted(points(), ".gpx", {"-t_srs", "EPSG:4326", "-dsco", "GPX_USE_EXTENSIONS=YES"}) +
                       "|layername=waypoints"}});
}

TEST(SameMap, FromDelimitedTextAndMemory)
{
    const QString table = converted(points(), ".csv", {"-lco", "GEOMETRY=AS_XY"});
    expectSameMap({{"INPUT", layerFrom(QUrl::fromLocalFile(table).toEncoded() + "?xField=X&yField=Y&crs=EPSG:32632",
                                       "delimitedtext")}});
    expectSameMap({{"INPUT", inMemory(points())}, {"WINDOW", inMemory(window())}});
}

TEST(SameMap, FromASelectionOrAFilter)
{
    const QString more = layerOf(wktOf(nests()) + wktOf(PointPattern(300, {{500, 500}})));
    const QString first = QString("fid <= %1").arg(nests().size());
    expectSameMap({{"INPUT", selection(more, first)}});
    expectSameMap({{"INPUT", layerFrom(more + "|subset=" + first, "ogr")}});
}

TEST(SameMap, FromMultipointsAndPointsWithZOrM)
{
    expectSameMap({{"INPUT", layerOf({"MULTIPOINT(" + wktOf(nests()).join(',').remove("POINT") + ")"})}});
    for (const char *dimensions : {"XYZ", "XYM", "XYZM"})
        expectSameMap({{"INPUT", converted(points(), ".gpkg", {"-dim", dimensions})},
                       {"WINDOW", converted(window(), ".gpkg", {"-dim", dimensions})}});
}

TEST(SameMap, WithUnusableAndOutlyingPointsCountedInWarnings)
{
    const QVariantMap messy{{"INPUT", layerOf(wktOf(nests()) << ""
                                                             << "POINT EMPTY"
                                                             << "POINT(" + at(-50, 10) + ")")}};
    expectSameMap(messy);
    const std::string warnings =
        run("estimateintensity", with(with(plainSurvey(), messy), {{"OUTPUT", scratch(".tif")}})).warnings;
    EXPECT_THAT(warnings, HasSubstr("2 with no usable coordinates"));
    EXPECT_THAT(warnings, HasSubstr("1 points lie outside"));
}

TEST(SameMap, WithAPointAtInfinityUnlessQgisItselfFailsOnIt)
{
    const QString layer = layerOf(wktOf(nests()) << "POINT(1e999 5)");
    const Outcome outcome =
        run("estimateintensity", with(plainSurvey(), {{"INPUT", layer}, {"OUTPUT", scratch(".tif")}}));
    try {
        QgsVectorLayer(layer).extent();
    } catch (const std::length_error &) {
        EXPECT_THAT(outcome.error, HasSubstr("Remove any feature with an infinite coordinate"));
        return;
    }
    expectSameMap({{"INPUT", layer}});
    EXPECT_THAT(outcome.warnings, HasSubstr("1 with no usable coordinates"));
}

TEST(SameMap, KeepsPointsExactlyOnTheEdgeInAnyCrs)
{
    const QString edge =
        layerOf(wktOf(PointPattern{{{0, 0}}, {{1000, 1000}}, {{500, 0}}, {{500, 1000}}, {{0, 400}}, {{1000, 400}}}));
    for (const QString &crs : {QString(utm), QString("EPSG:4326")}) {
        const QVariantMap layers{{"INPUT", converted(edge, ".gpkg", {"-t_srs", crs})},
                                 {"WINDOW", bothIn(crs)["WINDOW"]}};
        const Outcome outcome = run("optimalmesh", with(layers, {{"OUTPUT", scratch(".gpkg")}}));
        const std::vector<double> counts = column(outcome.path(), "count");
        EXPECT_NEAR(mean(counts) * static_cast<double>(counts.size()), 6, 1e-9);
    }
}

TEST(SameMap, InOverlappingPolygons)
{
    const QStringList both{wktOf(Box{0, 0, 700, 1000}), wktOf(Box{300, 0, 1000, 1000})};
    expectSameMap({{"WINDOW", layerOf(both + both)}});
    expectSameMap({{"WINDOW", layerOf({"MULTIPOLYGON(" + both.join(',').remove("POLYGON") + ")"})}});
}

TEST(SameMap, InAnInvalidPolygon)
{
    const QString bowTie = layerOf({"POLYGON" + polygon({at(0, 0), at(1000, 1000), at(1000, 0), at(0, 1000)})});
    const QString halves = layerOf({"POLYGON" + polygon({at(0, 0), at(500, 500), at(0, 1000)}),
                                    "POLYGON" + polygon({at(1000, 0), at(500, 500), at(1000, 1000)})});
    expectSameMap({{"WINDOW", bowTie}}, {{"WINDOW", halves}});
}

TEST(SameMap, InACurvedPolygon)
{
    const QString disc =
        layerOf({"CURVEPOLYGON(CIRCULARSTRING(" +
                 QStringList{at(0, 500), at(500, 1000), at(1000, 500), at(500, 0), at(0, 500)}.join(',') + "))"});
    const Outcome outcome =
        run("estimateintensity", with(plainSurvey(), {{"WINDOW", disc}, {"OUTPUT", scratch(".tif")}}));
    EXPECT_THAT(outcome.log, HasSubstr("on 0.785"));
}

TEST(SameMap, FromCountsAsIntegersRealsOrText)
{
    PointPattern repeated;
    QStringList plain;
    QStringList typed;
    for (std::size_t k = 0; k < nests().size(); ++k) {
        repeated.insert(repeated.end(), k % 5 == 4 ? 0 : k % 5, nests()[k]);
        plain << QStringList{"0", "1", "2", "3", ""}[static_cast<int>(k % 5)];
        typed << QStringList{"0", " 1 ", "2.0", "3,0", " "}[static_cast<int>(k % 5)];
    }
    const QVariantMap want{{"INPUT", layerOf(wktOf(repeated))}};
    const QString counted = layerOf(wktOf(nests()), plain);
    for (const QString &layer :
         {layerOf(wktOf(nests()), typed), converted(counted, ".gpkg", {"-mapFieldType", "String=Integer"}),
          converted(counted, ".gpkg", {"-mapFieldType", "String=Real"})})
        expectSameMap({{"INPUT", layer}, {"COUNT_FIELD", "count"}}, want);
    EXPECT_THAT(
        run("estimateintensity", {{"INPUT", counted}, {"COUNT_FIELD", "count"}, {"OUTPUT", scratch(".tif")}}).warnings,
        HasSubstr(std::to_string(nests().size() / 5) + " with no count"));
}

TEST(SameMap, FromAModelFileHoweverItWasSaved)
{
    const QByteArray plain = contentOf(thomasFile());
    QByteArray little = "\xff\xfe";
    QByteArray big;
    for (const char letter : plain) {
        little.append(letter).append('\0');
        big.append('\0').append(letter);
    }
    for (const QByteArray &bytes :
         {QByteArray("\xef\xbb\xbf" + plain), QByteArray(plain).replace(", ", ",\r\n"), little, big,
          QByteArray(plain).replace("thomas", "Thomas").replace("{\"f", "{\"note\": [1], \"f")})
        expectSameMap({{"MODEL", fileWith(bytes, ".json")}});
}

#ifdef PPKRIGE_LOCALES
TEST(SameMap, InALocaleWithDecimalCommas)
{
    // No GeoPackage, since opening one sets the locale back.
    const QVariantMap survey =
        with({{"WINDOW", converted(inDegrees("WINDOW"), ".shp")}},
             {{"INPUT", converted(inDegrees("INPUT"), ".csv", {"-lco", "GEOMETRY=AS_XY"})},
              {"COVARIATES",
               QStringList{rasterOf(Grid::over(kilometre.grown(50), 12.5), [](const Point &p) { return p.x / 7; })}}});
    const auto outputs = [&] {
        const Outcome outcome =
            run("estimateintensity",
                with(survey, {{"CELL_SIZE", "12.5"}, {"OUTPUT", scratch(".tif")}, {"OUTPUT_MODEL", scratch(".json")}}));
        EXPECT_EQ(outcome.error, "");
        return std::make_tuple(contentOf(outcome.path()), contentOf(outcome.path("OUTPUT_MODEL")), outcome.log);
    };
    const auto want = outputs();
    // The build makes this locale, since a system need not have one with commas.
    qputenv("LOCPATH", PPKRIGE_LOCALES);
    const std::locale before = std::locale::global(std::locale("de_DE.UTF-8"));
    QLocale::setDefault(QLocale::German);
    const auto got = outputs();
    const std::string half = std::to_string(0.5);
    std::locale::global(before);
    QLocale::setDefault(QLocale::c());
    qunsetenv("LOCPATH");
    EXPECT_EQ(half, "0,500000");
    EXPECT_FALSE(std::get<0>(want).isEmpty());
    EXPECT_TRUE(got == want);
}
#endif

TEST(AFileOfPoints, IsReadAsQgisReadsIt)
{
    const QString mixed = layerOf(wktOf(nests()) << "");
    const QString second = converted(layerOf({"POINT(" + at(5, 5) + ")"}), ".gpkg", {"-nlt", "POINT"});
    addLayer(second, converted(mixed, ".gpkg", {"-nlt", "POINTZ"}), "nests");
    for (const QString &path : {converted(mixed, ".shp", {"-nlt", "POINT"}), second + "|layername=nests",
                                second + "|layername=nests|subset=fid > 100"}) {
        SCOPED_TRACE(path.toStdString());
        const Outcome outcome =
            run("estimateintensity", with(plainSurvey(), {{"INPUT", path}, {"OUTPUT", scratch(".tif")}}));
        EXPECT_THAT(outcome.warnings, HasSubstr("1 with no usable coordinates"));
        EXPECT_EQ(largestDifference(readRaster(outcome.path()), estimated({{"INPUT", inMemory(path)}})), 0);
    }
}

} // namespace ppkrige::test
