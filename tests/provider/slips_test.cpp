#include "tables.h"

#include <QRegularExpression>
#include <qgsvectorlayer.h>

namespace ppkrige::test {
namespace {

using ::testing::AllOf;

Outcome mapWith(const QVariantMap &changes, const char *algorithm = "estimateintensity")
{
    return run(algorithm, with(with(plainSurvey(), {{"CELL_SIZE", 50}, {"OUTPUT", scratch(".tif")}}), changes));
}

QStringList textsIn(const QString &path, int field)
{
    const QgsVectorLayer layer(path);
    QStringList texts{layer.fields().at(field).name()};
    QgsFeature feature;
    for (QgsFeatureIterator features = layer.getFeatures(); features.nextFeature(feature);)
        texts << feature.attribute(field).toString();
    return texts;
}

} // namespace

TEST(KnownMean, InAnotherUnitIsRefusedByName)
{
    EXPECT_EQ(mapWith({{"INTENSITY", 500}}).error, "");
    EXPECT_EQ(mapWith({{"INTENSITY", 5}, {"AREA_UNIT", 1}}).error, "");
    for (const QVariantMap &slip : QList<QVariantMap>{
             {{"INTENSITY", 500}, {"AREA_UNIT", 1}},
             {{"INTENSITY", 5}},
             {{"INTENSITY", 500}, {"AREA_UNIT", 2}, {"MODEL", QVariant()}, {"PREDICTOR", 1}},
             {{"INTENSITY", 500}, {"AREA_UNIT", 2}, {"EXTENT", "500000,500300,5300000,5300300 [EPSG:32632]"}}})
        EXPECT_THAT(mapWith(slip).error, AllOf(HasSubstr("INTENSITY would put"), HasSubstr("AREA_UNIT")));
    EXPECT_THAT(mapWith({{"INTENSITY", 500}, {"MEAN_INTENSITY", 5e4}}).error, HasSubstr("MEAN_INTENSITY is 100 times"));
    EXPECT_THAT(mapWith({{"INTENSITY", 5e-4}, {"EXTENT", "500000,500300,5300000,5300300 [EPSG:32632]"}}).warnings,
                HasSubstr("INTENSITY would put"));
    // The mean is per unit of effort.
    const QString hours = rasterOf(Grid::over(kilometre, 50), [](const Point &) { return 1000; });
    EXPECT_EQ(mapWith({{"INTENSITY", 0.5}, {"EFFORT", hours}}).error, "");
}

TEST(SavedModel, ThatIsAbsurdIsRefusedByName)
{
    EXPECT_THAT(mapWith({{"MODEL", groupsFile(1e-6)}}).error,
                AllOf(HasSubstr("dispersion"), HasSubstr("at least 0.001")));
    EXPECT_THAT(mapWith({{"MODEL", groupsFile(1e9)}}).error, AllOf(HasSubstr("dispersion"), HasSubstr("at most 1")));
    EXPECT_THAT(mapWith({{"MODEL", thomasFile(R"("kappa": 1e-12, "sigma": 50)")}}).error, HasSubstr("MODEL would put"));
}

TEST(Plots, WithoutTheirZerosAreNamed)
{
    Random random(3);
    QString all = "x,y,n\n";
    QString found = all;
    const Grid stations = Grid::over(kilometre, 50);
    for (Index cell = 0; cell < stations.size(); ++cell) {
        const Point centre = stations.centre(cell / stations.cols, cell % stations.cols);
        const auto count = static_cast<double>(random.poisson(0.4));
        const QString row = at(centre.x, centre.y).replace(' ', ',') + QString(",%1\n").arg(count);
        all += row;
        found += count > 0 ? row : "";
    }
    const auto warningsOf = [](const QString &table) {
        const Outcome outcome = run("krigecounts", {{"INPUT", saved(table)},
                                                    {"COUNT_FIELD", "n"},
                                                    {"SEARCH_DISTANCE", 10},
                                                    {"TABLE_CRS", utm},
                                                    {"CELL_SIZE", 50},
                                                    {"OUTPUT", scratch(".tif")}});
        return outcome.error + outcome.warnings;
    };
    EXPECT_EQ(warningsOf(all), "");
    EXPECT_THAT(warningsOf(found), AllOf(HasSubstr("plots is empty"), HasSubstr("a count of zero")));
}

TEST(PolarCap, HasItsTrueAreaHoweverItIsDrawn)
{
    // Of WGS 84, from the closed form for a zone of an ellipsoid.
    const auto areaBeyond = [](double latitude) {
        const double e = 0.0818191908426;
        const auto q = [&](double s) { return s / (1 - square(e * s)) + std::atanh(e * s) / e; };
        return pi * square(6378.137) * (1 - e * e) * (q(1) - q(std::sin(latitude * pi / 180)));
    };
    const auto circle = [](int from, int to, int latitude) {
        QStringList corners;
        for (int longitude = from; longitude <= to; longitude += 30)
            corners << QString("%1 %2").arg(longitude).arg(latitude);
        return corners.join(',');
    };
    for (const auto &[outline, area, latitude] : std::vector<std::tuple<QString, double, int>>{
             {"-180 80,180 80,180 90,-180 90,-180 80", areaBeyond(80), 82},
             {"0 -90,360 -90,360 -80,0 -80,0 -90", areaBeyond(80), -82},
             {circle(-180, 180, 80) + ",180 90,-180 90,-180 80", areaBeyond(80), 82},
             {circle(-180, 180, -80) + ",-180 -80", areaBeyond(80), -82},
             {circle(-165, 165, 80) + ",-165 80", areaBeyond(80), 82},
             {"-180 80,180 80,180 85,-180 85,-180 80", areaBeyond(80) - areaBeyond(85), 82}}) {
        SCOPED_TRACE(outline.toStdString());
        const auto inDegrees = [](const QStringList &shapes) { return layerOf(shapes, {}, "EPSG:4326"); };
        const QString points =
            inDegrees(("POINT(" + circle(-180, 150, latitude).replace(',', "),POINT(") + ')').split(','));
        const QString cap = inDegrees({"POLYGON((" + outline + "))"});
        const Outcome outcome =
            run("zonetotals", {{"INPUT", points}, {"WINDOW", cap}, {"ZONES", cap}, {"OUTPUT", scratch(".gpkg")}});
        ASSERT_EQ(outcome.error + outcome.warnings, "");
        EXPECT_EQ(outcome.number("OBSERVED"), 12);
        EXPECT_NEAR(12 / column(outcome.path(), "density")[0] / area, 1, 1e-3);
    }
}

TEST(PolarCap, ThatIsAHotspotHoldsThePole)
{
    const auto aroundPole = [](const QStringList &shapes, const char *crs) {
        return converted(layerOf(shapes), ".gpkg",
                         {"-s_srs", "+proj=laea +lat_0=90 +x_0=500500 +y_0=5300500 +datum=WGS84", "-t_srs", crs});
    };
    Random random(1);
    PointPattern points;
    for (int k = 0; k < 300; ++k)
        points.push_back({{500 + 80 * random.normal(), 500 + 80 * random.normal()}});
    const Outcome outcome = run("hotspots", {{"INPUT", aroundPole(wktOf(points), "EPSG:4326")},
                                             {"WINDOW", aroundPole({wktOf(kilometre)}, "EPSG:3995")},
                                             {"OUTPUT", scratch(".gpkg")}});
    ASSERT_EQ(outcome.error, "");
    const QgsRectangle extent = QgsVectorLayer(outcome.path()).extent();
    EXPECT_EQ(extent.yMaximum(), 90);
    EXPECT_GT(extent.width(), 359.9);
}

TEST(Antimeridian, LeavesAnInvalidPolygonToBeRepaired)
{
    const QString window = layerOf(
        {"MULTIPOLYGON(((179.9 0,180 0,180 0.1,179.9 0.1,179.9 0)),((-180 0,-179.9 0.1,-179.9 0,-180 0.1,-180 0)))"},
        {}, "EPSG:4326");
    const QString lobes =
        layerOf({"POINT(-179.99 0.05)", "POINT(-179.91 0.05)", "POINT(179.95 0.05)"}, {}, "EPSG:4326");
    const Outcome outcome = run("zonetotals", {{"INPUT", lobes},
                                               {"WINDOW", window},
                                               {"ZONES", window},
                                               {"MODEL", thomasFile()},
                                               {"OUTPUT", scratch(".gpkg")}});
    EXPECT_THAT(outcome.warnings, HasSubstr("repaired"));
    EXPECT_EQ(outcome.number("OBSERVED"), 3);
}

TEST(UsersText, NeverBecomesAFormula)
{
    const QStringList names{"=1+1", "of:=1+1", "@SUM(1+1)", "+A1", "-2+3", "-2.5", "oak"};
    QStringList squares;
    for (int k = 0; k < names.size(); ++k)
        squares << wktOf(Box{100.0 * k, 0, 100.0 * (k + 1), 100});
    const QString layer = layerOf(squares, names);
    const QString zones =
        converted(layer, ".gpkg", {"-sql", R"(SELECT geom, count AS "=name" FROM )" + layersOf(layer)[0]});
    const auto written = [&](const char *ending) {
        const QString path = totalsOf(plainSurvey()["INPUT"], {{"ZONES", zones}, {"OUTPUT", scratch(ending)}}).path();
        const QgsFields fields = QgsVectorLayer(path).fields();
        return textsIn(path, static_cast<int>(fields.names().indexOf(QRegularExpression(".*name"))))
            .join(' ')
            .toStdString();
    };
    EXPECT_EQ(written(".csv"), "'=name '=1+1 of:=1+1 '@SUM(1+1) '+A1 '-2+3 -2.5 oak");
    EXPECT_EQ(written(".ods"), "=name =1+1 'of:=1+1 @SUM(1+1) +A1 -2+3 -2.5 oak");
    for (const char *ending : {".xlsx", ".gpkg"})
        EXPECT_EQ(written(ending), "=name " + names.join(' ').toStdString());
}

} // namespace ppkrige::test
