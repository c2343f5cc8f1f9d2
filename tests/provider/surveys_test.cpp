#include "files.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace ppkrige::test {
namespace {

using ::testing::Not;

QVariantMap overKilometre(const QVariantMap &parameters)
{
    return with({{"REGION", plainSurvey()["WINDOW"]}, {"MODEL", thomasFile()}, {"CELL_SIZE", 20}}, parameters);
}

Outcome tried(const char *algorithm, const QVariantMap &parameters)
{
    return run(algorithm, with({{"OUTPUT", scratch(".tif")}}, parameters));
}

void expectAlike(const Raster &one, const Raster &other, double share = 1e-4)
{
    EXPECT_LT(largestDifference(one, other), share * other.largest());
}

/// A field "effort" beside "count", by an expression of that or of the feature's number.
QString withEffort(const QString &layer, const QString &expression)
{
    return converted(layer, ".gpkg",
                     {"-nln", "data", "-sql", "SELECT geom, count, " + expression + " AS effort FROM data"});
}

/// Discs of 30 m, with the nests in each.
struct Stations {
    Stations()
    {
        const Grid grid = Grid::over(kilometre, 100);
        for (Index k = 0; k < grid.size(); ++k) {
            const Point centre = grid.centre(k / grid.cols, k % grid.cols);
            const auto count = std::count_if(nests().begin(), nests().end(), [&](const Point &nest) {
                return std::hypot(nest.x - centre.x, nest.y - centre.y) < 30;
            });
            centres.push_back({centre, static_cast<double>(count)});
            counts << QString::number(count);
            Ring ring;
            for (int corner = 0; corner < 360; ++corner)
                ring.push_back(
                    {centre.x + 30 * std::cos(corner * pi / 180), centre.y + 30 * std::sin(corner * pi / 180)});
            discs << wktOf(Window({{ring, {}}}));
        }
    }

    PointPattern centres;
    QStringList counts, discs;
};

PointPattern inAtlas(double side)
{
    PointPattern points = nests();
    for (Point &point : points)
        point = {(std::floor(point.x / side) + 0.5) * side, (std::floor(point.y / side) + 0.5) * side};
    return points;
}

QJsonObject savedBy(const Outcome &outcome)
{
    return QJsonDocument::fromJson(contentOf(outcome.path("OUTPUT_MODEL"))).object();
}

} // namespace

TEST(SearchDistance, MakesOfTracksTheStripsThatEndSquare)
{
    QStringList tracks;
    QStringList strips;
    for (const double x : {100, 350, 600, 850}) {
        tracks << "LINESTRING(" + at(x, 100) + "," + at(x, 400) + "," + at(x, 900) + ")";
        strips << wktOf(Box{x - 60, 100, x + 60, 900});
    }
    const QVariantMap common = overKilometre({{"INPUT", plainSurvey()["INPUT"]}});
    const Raster want = mapped("predictintensity", with(common, {{"WINDOW", layerOf(strips)}}));
    for (const char *crs : {utm, "EPSG:4326", "EPSG:3857"})
        expectAlike(
            mapped("predictintensity", with(common, {{"WINDOW", converted(layerOf(tracks), ".gpkg", {"-t_srs", crs})},
                                                     {"SEARCH_DISTANCE", 60}})),
            want);
}

TEST(SearchDistance, KeepsTheEndsOfAWobblyTrackSquare)
{
    Random random(1);
    QStringList fixes;
    for (int step = -10; step <= 50; ++step)
        fixes << at(500 + 2 * random.normal(), 400 + 5 * std::clamp(step, 0, 40) + 2 * random.normal());
    const Outcome outcome =
        run("zonetotals", with(plainSurvey(), {{"WINDOW", layerOf({"LINESTRING(" + fixes.join(',') + ")"})},
                                               {"INPUT", layerOf({"POINT(" + at(500, 500) + ")"})},
                                               {"SEARCH_DISTANCE", 100},
                                               {"ZONES", plainSurvey()["WINDOW"]},
                                               {"OUTPUT", scratch(".gpkg")}}));
    EXPECT_NEAR(outcome.number("SURVEYED"), 0.04, 0.003);
}

TEST(SearchDistance, MakesOfCentresTheDiscsFromALayerOrATable)
{
    const Stations stations;
    const QVariantMap common = overKilometre({{"COUNT_FIELD", "count"}});
    const Raster want = mapped("krigecounts", with(common, {{"INPUT", layerOf(stations.discs, stations.counts)}}));
    const QString centres = layerOf(wktOf(stations.centres), stations.counts);
    QByteArray table = "Plots of 2024\neasting;northing;count\n" + at(5, 5).replace(' ', ';').toUtf8() + ";\n";
    for (const CountedPoint &centre : stations.centres)
        table += at(centre.x, centre.y).replace(' ', ';').toUtf8() + ";" + QByteArray::number(centre.count) + "\n";
    for (const QString &input : {centres, fileWith(table, ".csv")})
        expectAlike(mapped("krigecounts", with(common, {{"INPUT", input}, {"SEARCH_DISTANCE", 30}})), want, 2e-3);

    const Outcome totals = run("zonetotals", {{"INPUT", converted(centres, ".gpkg", {"-t_srs", "EPSG:4326"})},
                                              {"COUNT_FIELD", "count"},
                                              {"SEARCH_DISTANCE", 30},
                                              {"ZONES", plainSurvey()["WINDOW"]},
                                              {"OUTPUT", scratch(".gpkg")}});
    EXPECT_EQ(totals.error + totals.warnings, "");
    EXPECT_EQ(totals.number("OBSERVED"), totalCount(stations.centres));
    EXPECT_NEAR(totals.number("SURVEYED"), pi * 0.09, 1e-3);
}

TEST(SearchDistance, IsAskedForWhereItIsNeededAndRefusedWhereItIsNot)
{
    const Stations stations;
    const QVariantMap centres{{"INPUT", layerOf(wktOf(stations.centres), stations.counts)}, {"COUNT_FIELD", "count"}};
    EXPECT_THAT(tried("krigecounts", centres).error, HasSubstr("give SEARCH_DISTANCE"));
    EXPECT_THAT(tried("estimateintensity", with(plainSurvey(), centres)).warnings, HasSubstr("centres of plots"));
    EXPECT_THAT(tried("estimateintensity", with(centres, {{"SEARCH_DISTANCE", 30}})).error,
                HasSubstr("Density map from counts"));
    EXPECT_THAT(tried("estimateintensity", with(plainSurvey(), {{"SEARCH_DISTANCE", 30}})).warnings,
                HasSubstr("as they are"));
}

TEST(EffortField, AddsUpOverVisitsToPlots)
{
    const Stations stations;
    const QVariantMap common = overKilometre({{"COUNT_FIELD", "count"}, {"SEARCH_DISTANCE", 30}});
    const QStringList centres = wktOf(stations.centres);
    const QString rows = layerOf(centres + centres.mid(50), stations.counts + stations.counts.mid(50));
    QStringList sums = stations.counts;
    for (int k = 50; k < sums.size(); ++k)
        sums[k] = QString::number(2 * sums[k].toInt());
    const auto mapFrom = [&](const QString &layer) {
        return mapped("krigecounts", with(common, {{"INPUT", layer}, {"EFFORT_FIELD", "effort"}}));
    };
    expectAlike(mapFrom(withEffort(rows, "1")), mapFrom(withEffort(layerOf(centres, sums), "1 + (fid > 50)")));
    EXPECT_THAT(tried("krigecounts", with(common, {{"INPUT", rows}})).error, HasSubstr("give EFFORT_FIELD"));
    EXPECT_THAT(
        tried("krigecounts", with(common, {{"INPUT", withEffort(rows, "fid - 3")}, {"EFFORT_FIELD", "effort"}})).error,
        HasSubstr(R"(The effort "-2" of feature 1)"));
}

TEST(EffortField, OfOverlappingPolygonsIsTheRasterOfTheirSum)
{
    const QString visits =
        layerOf({wktOf(kilometre), wktOf(Box{0, 0, 500, 1000}), wktOf(Box{0, 0, 300, 1000})}, {"1", "2", "0,5"});
    const QString sum = rasterOf(Grid::over(kilometre, 100), [](const Point &p) {
        return p.x < 300 ? 3.5 : p.x < 500 ? 3 : 1;
    });
    const QVariantMap byField = with(plainSurvey(), {{"WINDOW", visits}, {"EFFORT_FIELD", "count"}, {"CLAMP", false}});
    expectAlike(mapped("estimateintensity", byField),
                mapped("estimateintensity", with(plainSurvey(), {{"EFFORT", sum}, {"CLAMP", false}})));
    EXPECT_EQ(tried("estimateintensity", byField).warnings, "");
    EXPECT_THAT(tried("estimateintensity", with(byField, {{"EFFORT_FIELD", {}}})).warnings, HasSubstr("overlap"));
}

TEST(Totals, OfRepeatedVisitsAreThoseOfOne)
{
    const QVariantMap common = with(plainSurvey(), {{"ZONES", plainSurvey()["WINDOW"]}, {"OUTPUT", scratch(".gpkg")}});
    const Outcome twice =
        run("zonetotals", with(common, {{"WINDOW", layerOf({wktOf(kilometre), wktOf(kilometre)}, {"1", "1"})},
                                        {"EFFORT_FIELD", "count"}}));
    EXPECT_NEAR(twice.number("TOTAL"), totalCount(nests()) / 2, 0.5);
    EXPECT_THAT(twice.log, HasSubstr("at one visit"));
    const QString percent = rasterOf(Grid::over(kilometre, 100), [](const Point &) { return 80; });
    EXPECT_THAT(run("zonetotals", with(common, {{"EFFORT", percent}})).warnings, HasSubstr("reaches 80"));
}

TEST(Totals, ForecastTheCutPlotsThoughOthersOverlap)
{
    QStringList plots;
    const Grid grid = Grid::over(kilometre, 100);
    for (Index k = 0; k < grid.size(); ++k)
        plots << wktOf(grid.part({k / grid.cols, k % grid.cols, 1, 1}).bounds().grown(k == 0 ? 1 : 0));
    const Outcome outcome =
        run("zonetotals", {{"INPUT", withEffort(layerOf(plots, QString("10,").repeated(100).split(',')), "1")},
                           {"COUNT_FIELD", "count"},
                           {"EFFORT_FIELD", "effort"},
                           {"ZONES", layerOf({wktOf(Box{450, 450, 650, 650})})},
                           {"OUTPUT", scratch(".gpkg")}});
    EXPECT_EQ(outcome.number("OBSERVED"), 10);
    EXPECT_NEAR(outcome.number("TOTAL"), 40, 0.5);
}

TEST(Totals, WithoutASurveyedAreaAreTheCountsInTheZones)
{
    const Box wide{-3000, -3000, 500, 4000};
    const Outcome outcome = run("zonetotals", {{"INPUT", plainSurvey()["INPUT"]},
                                               {"ZONES", layerOf({wktOf(wide), wktOf(kilometre)})},
                                               {"OUTPUT", scratch(".gpkg")}});
    EXPECT_THAT(outcome.warnings, HasSubstr("zones are taken as searched"));
    EXPECT_THAT(outcome.warnings, Not(HasSubstr("overlap")));
    EXPECT_THAT(column(outcome.path(), "total"),
                ::testing::ElementsAre(totalCount(pointsWithin(nests(), Window(wide))), totalCount(nests())));
    EXPECT_EQ(outcome.number("STD_ERROR"), 0);
    const Outcome none = run("zonetotals", {{"INPUT", plainSurvey()["INPUT"]},
                                            {"ZONES", layerOf({wktOf(Box{2000, 0, 3000, 500})})},
                                            {"OUTPUT", scratch(".gpkg")}});
    EXPECT_THAT(column(none.path(), "total"), ::testing::ElementsAre(0));
}

TEST(Groups, TravelInAModelOfVersionTwoAndLeaveVersionOneAlone)
{
    const QVariantMap twice = with(plainSurvey(), {{"INPUT", layerOf(wktOf(nests()) + wktOf(nests()))}, {"MODEL", {}}});
    const Outcome fitted = tried("estimateintensity", with(twice, {{"OUTPUT_MODEL", scratch(".json")}}));
    EXPECT_EQ(savedBy(fitted)["version"].toInt(), 2);
    EXPECT_EQ(savedBy(fitted)["dispersion"].toDouble(), 2);
    expectAlike(mapped("estimateintensity", with(twice, {{"MODEL", fitted.path("OUTPUT_MODEL")}})),
                readRaster(fitted.path()));
    EXPECT_EQ(savedBy(tried("estimateintensity",
                            with(plainSurvey(), {{"MODEL", {}}, {"OUTPUT_MODEL", scratch(".json")}})))["version"]
                  .toInt(),
              1);

    // Version 1 has no dispersion, whatever its keys, and no lattice: its map is that of the points as they are.
    const Survey atlas(inAtlas(100), Window(kilometre));
    const QString old = fileWith(contentOf(thomasFile()).replace("1,", R"(1, "dispersion": 9,)"), ".json");
    const Outcome outcome =
        tried("estimateintensity",
              with(plainSurvey(),
                   {{"INPUT", layerOf(wktOf(atlas.points))}, {"MODEL", old}, {"CLAMP", false}, {"AREA_UNIT", 2}}));
    expectAlike(readRaster(outcome.path()), Kriging(bin(atlas, Grid::over(kilometre, 10)), paperModel()).intensity());
    EXPECT_THAT(tried("estimateintensity", with(twice, {{"MODEL", old}})).warnings, HasSubstr("too rough"));
    EXPECT_THAT(tried("estimateintensity", with(twice, {{"MODEL", groupsFile(20)}})).warnings, HasSubstr("too smooth"));
}

TEST(Groups, AtOneSpotAreNamedInAWarning)
{
    const QString piled = layerOf(wktOf(nests()) + wktOf(PointPattern(40, {{250, 750}})));
    EXPECT_THAT(tried("estimateintensity", with(plainSurvey(), {{"INPUT", piled}})).warnings,
                HasSubstr("40 at (500250, 5300750)"));
}

TEST(Lattice, GivesTheMapOfTheCountsInItsSquares)
{
    const PointPattern points = inAtlas(100);
    const QString counts = rasterOf(Grid::over(kilometre, 100), [&](const Point &centre) {
        return std::count_if(points.begin(), points.end(),
                             [&](const Point &p) { return std::hypot(p.x - centre.x, p.y - centre.y) < 1; });
    });
    const QVariantMap atlas = with(plainSurvey(), {{"INPUT", layerOf(wktOf(points))}, {"MODEL", {}}});
    const Outcome outcome = tried("estimateintensity", with(atlas, {{"OUTPUT_MODEL", scratch(".json")}}));
    EXPECT_THAT(outcome.warnings, HasSubstr("lattice of 100 by 100"));
    expectAlike(readRaster(outcome.path()), mapped("krigecounts", {{"COUNTS", counts}, {"CELL_SIZE", 10}}), 0.01);
    expectAlike(mapped("estimateintensity", with(atlas, {{"MODEL", outcome.path("OUTPUT_MODEL")}})),
                readRaster(outcome.path()));
}

TEST(Lattice, GivesAnErrorToTheZonesThatCutItsSquares)
{
    const Box cut{230, 230, 770, 770};
    const Box whole{200, 200, 800, 800};
    const Outcome outcome = run("zonetotals", with(plainSurvey(), {{"INPUT", layerOf(wktOf(inAtlas(100)))},
                                                                   {"MODEL", {}},
                                                                   {"ZONES", layerOf({wktOf(cut), wktOf(whole)})},
                                                                   {"OUTPUT", scratch(".gpkg")}}));
    const std::vector<double> totals = column(outcome.path(), "total");
    const std::vector<double> errors = column(outcome.path(), "std_error");
    EXPECT_NEAR(totals.at(0), totalCount(pointsWithin(nests(), Window(cut))), 2 * errors.at(0));
    EXPECT_EQ(totals.at(1), totalCount(pointsWithin(nests(), Window(whole))));
    EXPECT_EQ(errors.at(1), 0);
}

TEST(Lattice, IsFoundInTheDegreesOfItsLayer)
{
    QByteArray table = "longitude,latitude\n";
    for (const Point &nest : nests())
        table += QByteArray::number(179.95 + nest.x / 1e4, 'f', 2) + "," +
                 QByteArray::number(-16 + nest.y / 1e4, 'f', 2) + "\n";
    const Outcome outcome = tried("estimateintensity", {{"INPUT", fileWith(table, ".csv")}});
    EXPECT_EQ(outcome.error, "");
    EXPECT_THAT(outcome.warnings, HasSubstr("lattice of 0.01 by 0.01 degrees"));
}

TEST(Counts, OfABillionAreNamedOrRefused)
{
    Stations stations;
    stations.counts[7] = "1000000000";
    const QVariantMap counted{{"INPUT", layerOf(wktOf(stations.centres), stations.counts)}, {"COUNT_FIELD", "count"}};
    EXPECT_THAT(tried("krigecounts", with(counted, {{"SEARCH_DISTANCE", 30}})).warnings, HasSubstr("Plot 8 of"));
    EXPECT_THAT(run("optimalmesh", with(counted, {{"OUTPUT", scratch(".gpkg")}})).error, HasSubstr("model method"));
}

TEST(Tile, KeepsTheCrsOfThePointsUnderTracksInAnother)
{
    const QString track =
        converted(layerOf({"LINESTRING(" + at(500, 0) + "," + at(500, 1000) + ")"}), ".gpkg", {"-t_srs", "EPSG:3857"});
    const Outcome tile =
        tried("predictintensity", with(plainSurvey(), {{"WINDOW", track},
                                                       {"SEARCH_DISTANCE", 400},
                                                       {"INTENSITY", 500},
                                                       {"EXTENT", "500200,500600,5300200,5300600 [EPSG:32632]"}}));
    EXPECT_THAT(infoOf(tile.path()), HasSubstr("UTM zone 32N"));
}

TEST(Clamping, ThatAddsMuchIsAWarning)
{
    const QVariantMap rough =
        with(plainSurvey(),
             {{"INPUT", layerOf(wktOf(simulated(Window(kilometre), {Process::Thomas, 5e-4, 10, 100}, 1).points))}});
    EXPECT_THAT(tried("estimateintensity", rough).warnings, HasSubstr("raised the map's total"));
    EXPECT_EQ(tried("estimateintensity", with(rough, {{"CLAMP", false}})).warnings, "");
}

} // namespace ppkrige::test
