#include "files.h"

#include <numeric>

namespace ppkrige::test {
namespace {

QString lineThrough(const std::vector<Point> &vertices)
{
    QStringList places;
    for (const Point &vertex : vertices)
        places << at(vertex.x, vertex.y);
    return "LINESTRING(" + places.join(',') + ")";
}

/// Two fjords with land between y = 490 and 510, and fish only in the northern one. `more` have five each.
QVariantMap twoFjords(const PointPattern &more = {})
{
    PointPattern centres;
    QStringList counts;
    for (int k = 0; k < 100; ++k) {
        const int row = k / 10;
        centres.push_back({{50.0 + 100 * (k % 10), 50.0 + 100 * row}});
        counts << QString::number(row < 5 ? 0 : 8 + k % 5);
    }
    for (const CountedPoint &place : more) {
        centres.push_back(place);
        counts << "5";
    }
    return {{"INPUT", layerOf(wktOf(centres), counts)},
            {"COUNT_FIELD", "count"},
            {"SEARCH_DISTANCE", 10},
            {"CELL_SIZE", 25},
            {"BARRIERS", layerOf({wktOf(Box{-500, 490, 1500, 510}), wktOf(Box{1000, -500, 1500, 1500})})}};
}

QVariantMap overBothFjords(const QVariantMap &changes = {})
{
    return with(with(twoFjords(), {{"REGION", layerOf({wktOf(Box{0, 0, 1100, 1000})})}}), changes);
}

double densityAt(const Raster &map, double x, double y) { return map[map.grid().cellAt({origin.x + x, origin.y + y})]; }

void expectFjordsApart(const Raster &map) { EXPECT_GT(densityAt(map, 500, 515), 30 * densityAt(map, 500, 485)); }

/// A hot street with a side street, and a road apart that was not searched. The counts are their efforts.
QVariantMap threeStreets()
{
    PointPattern crashes{{{500, 400}}};
    for (int k = 0; k < 60; ++k)
        crashes.push_back({k < 40 ? Point{700.0 + 3 * k, 4} : Point{300, 25.0 * (k - 39)}});
    return {{"INPUT", layerOf(wktOf(crashes))},
            {"NETWORK", layerOf({lineThrough({{0, 0}, {1000, 0}}), lineThrough({{300, 0.2}, {300, 1000}}),
                                 lineThrough({{900, 300}, {900, 800}})},
                                {"1", "1", "0"})},
            {"EFFORT_FIELD", "count"},
            {"PIECE_LENGTH", 25},
            {"OUTPUT", scratch(".gpkg")}};
}

} // namespace

TEST(BarriersGiven, KeepFjordsApartAsPolygonsOrLinesInAnyCrs)
{
    const Raster map = mapped("krigecounts", overBothFjords());
    expectFjordsApart(map);
    EXPECT_TRUE(std::isnan(densityAt(map, 1050, 700)));
    const QString fence = layerOf({lineThrough({{0, 500}, {1100, 500}})});
    expectFjordsApart(
        mapped("krigecounts", overBothFjords({{"BARRIERS", converted(fence, ".geojson", {"-t_srs", "EPSG:4326"})}})));
}

TEST(BarriersGiven, KeepAThinSpitOfACoastThatIsRounded)
{
    Ring spit{{-50, 500.01}, {-50, 500}};
    for (int k = 0; k <= 60000; ++k)
        spit.push_back({0.02 * k, 500 - 0.01 * (k % 2)});
    spit.push_back({1200, 500.01});
    const Outcome outcome =
        run("krigecounts",
            overBothFjords({{"BARRIERS", layerOf(wktOf(Window({{spit, {}}})))}, {"OUTPUT", scratch(".tif")}}));
    EXPECT_THAT(outcome.log, HasSubstr("are rounded to"));
    expectFjordsApart(readRaster(outcome.path()));
}

TEST(BarriersGiven, CountSamplesOnLandAndTotalOnlyTheWater)
{
    const Outcome outcome =
        run("zonetotals", with(twoFjords({{{1004, 700}}, {{1300, 700}}}),
                               {{"ZONES", layerOf({wktOf(Box{0, 0, 1400, 500}), wktOf(Box{0, 500, 1400, 1000})})},
                                {"OUTPUT", scratch(".gpkg")}}));
    EXPECT_THAT(outcome.warnings, ::testing::ContainsRegex(R"(2 of 102.*near the edge \(1\).*further in \(1\))"));
    const std::vector<double> totals = column(outcome.path(), "total");
    const double truth = 10 * 1000 * 490 / (pi * 100);
    EXPECT_LT(totals.at(0), 0.02 * truth);
    EXPECT_NEAR(totals.at(1) / truth, 1, 0.05);
}

TEST(BarriersGiven, TakeTheLandOutOfPolygonsThatWereSearched)
{
    // One to each 100 m² of water. Every other plot is three quarters land.
    QStringList plots;
    QStringList counts;
    for (int k = 0; k < 40; ++k) {
        const double south = k % 2 == 0 ? 100 : 490;
        plots << wktOf(Box{50.0 * k, south, 50.0 * k + 40, south + 40});
        counts << (k % 2 == 0 ? "16" : "4");
    }
    const Outcome outcome = run("zonetotals", {{"INPUT", layerOf(plots, counts)},
                                               {"COUNT_FIELD", "count"},
                                               {"ZONES", layerOf({wktOf(Box{0, 0, 2000, 600})})},
                                               {"BARRIERS", layerOf({wktOf(Box{-100, 500, 2100, 700})})},
                                               {"OUTPUT", scratch(".gpkg")}});
    EXPECT_EQ(outcome.number("OBSERVED"), 400);
    EXPECT_NEAR(outcome.number("TOTAL"), 10000, 100);
}

TEST(BarriersGiven, GoWithTheirModelAndRefuseWhatCannotHaveThem)
{
    const QString model = scratch(".json");
    const Raster map = mapped("krigecounts", overBothFjords({{"OUTPUT_MODEL", model}}));
    EXPECT_LT(largestDifference(mapped("krigecounts", overBothFjords({{"MODEL", model}})), map), 1e-3 * map.largest());
    const auto errorWith = [](const QVariantMap &changes) {
        return run("krigecounts", overBothFjords(with(changes, {{"OUTPUT", scratch(".tif")}}))).error;
    };
    EXPECT_THAT(errorWith({{"MODEL", model}, {"BARRIERS", QVariant()}}), HasSubstr("was fitted with BARRIERS"));
    EXPECT_THAT(errorWith({{"PREDICTOR", 0}}), HasSubstr("PREDICTOR=1"));
    EXPECT_THAT(errorWith({{"EXTENT", "500000,500500,5300000,5300500"}}), HasSubstr("cannot be made in tiles"));
    EXPECT_THAT(errorWith({{"BARRIERS", layerOf({wktOf(Box{-200, -200, 1200, 1200})})}}),
                HasSubstr("Polygons to lines"));
    EXPECT_THAT(errorWith({{"BARRIERS", layerOf(wktOf(PointPattern{{{5, 5}}}))}}), HasSubstr("only points"));
}

TEST(BarriersGiven, ServeHotspotsAndCrossValidation)
{
    const Outcome hot = run("hotspots", overBothFjords({{"THRESHOLD", 1e4}, {"OUTPUT", scratch(".gpkg")}}));
    EXPECT_NEAR(hot.number("AREA"), 490e3, 15e3) << hot.error;
    const Outcome checked = run("crossvalidate", with(twoFjords(), {{"FOLDS", 2}, {"OUTPUT", scratch(".gpkg")}}));
    ASSERT_EQ(checked.error, "");
    const std::vector<double> seen = column(checked.path(), "observed");
    const std::vector<double> foretold = column(checked.path(), "predicted");
    for (std::size_t k = 0; k < seen.size(); ++k)
        EXPECT_NEAR(foretold[k], seen[k], 2 + 0.3 * seen[k]);
}

TEST(AlongLines, GivesPiecesThatHoldTheCountAndAReport)
{
    const Outcome outcome =
        run("alonglines", with(threeStreets(), {{"OUTPUT_HTML", scratch(".html")}}), {infinity, true});
    ASSERT_EQ(outcome.error, "");
    EXPECT_THAT(outcome.log, HasSubstr("2 separate parts"));
    EXPECT_THAT(outcome.warnings, HasSubstr("1 of the 61 points are more than 50 m"));
    EXPECT_THAT(outcome.styles["OUTPUT"].toStdString(), HasSubstr("density"));
    const std::vector<double> density = column(outcome.path(), "density");
    const std::vector<double> effort = column(outcome.path(), "count");
    ASSERT_EQ(density.size(), 100);
    EXPECT_NEAR(0.025 * std::inner_product(density.begin(), density.end(), effort.begin(), 0.0), 60, 0.1);
    const auto top = std::max_element(density.begin(), density.end()) - density.begin();
    EXPECT_NEAR(static_cast<double>(top), 30, 2);
    EXPECT_EQ(column(outcome.path(), "rank")[top], 1);
    EXPECT_GT(column(outcome.path(), "probability")[top], 0.99);
    EXPECT_GT(column(outcome.path(), "upper").back(), 10 * column(outcome.path(), "lower").back());
    EXPECT_THAT(contentOf(outcome.path("OUTPUT_HTML")).toStdString(), HasSubstr("The worst stretches"));
}

TEST(AlongLines, TakesItsOwnPiecesAsANetwork)
{
    const QString first = run("alonglines", with(threeStreets(), {{"OUTPUT", scratch(".gpkg")}})).path();
    const Outcome second = run("alonglines", with(threeStreets(), {{"NETWORK", first}, {"OUTPUT", scratch(".gpkg")}}));
    ASSERT_EQ(second.error, "");
    EXPECT_EQ(column(second.path(), "line_fid"), column(first, "line_fid"));
    EXPECT_EQ(column(second.path(), "observed"), column(first, "observed"));
}

TEST(AlongLines, IsTheSameInDegrees)
{
    const QVariantMap streets = threeStreets();
    const QString inDegrees =
        converted(streets["NETWORK"].toString(), ".shp", {"-t_srs", "EPSG:4326", "-nlt", "MULTILINESTRING"});
    const auto peakOf = [](const QVariantMap &parameters) {
        const std::vector<double> density = column(run("alonglines", parameters).path(), "density");
        return density.empty() ? noData : *std::max_element(density.begin(), density.end());
    };
    EXPECT_NEAR(peakOf(with(streets, {{"NETWORK", inDegrees}, {"OUTPUT", scratch(".shp")}})) / peakOf(streets), 1,
                0.15);
}

TEST(AlongLines, RefusesWhatIsNoNetwork)
{
    const auto errorWith = [](const QVariantMap &changes) {
        return run("alonglines", with(threeStreets(), changes)).error;
    };
    EXPECT_THAT(errorWith({{"NETWORK", layerOf({wktOf(kilometre)}, {"1"})}}), HasSubstr("no lines"));
    EXPECT_THAT(errorWith({{"NETWORK", layerOf({lineThrough({{0, 5000}, {900, 5000}})}, {"1"})}}),
                HasSubstr("SNAP_DISTANCE"));
    EXPECT_THAT(errorWith({{"NETWORK", layerOf({lineThrough({{0, 0}, {900, 0}})}, {"0"})}}),
                HasSubstr("zero or blank"));
    EXPECT_THAT(errorWith({{"PIECE_LENGTH", 1e-4}}), HasSubstr("PIECE_LENGTH"));
    EXPECT_THAT(errorWith({{"THRESHOLD", 0}}), HasSubstr("above zero"));
}

} // namespace ppkrige::test
