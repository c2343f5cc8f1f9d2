#include "files.h"

#include <numeric>

namespace ppkrige::test {
namespace {

const Grid counties = Grid::over({0, 0, 8000, 6000}, 1000);
constexpr Index city = 19;

Box countyAt(Index k) { return counties.part({k / counties.cols, k % counties.cols, 1, 1}).bounds(); }

QString countiesWith(const std::function<QString(Index)> &countIn)
{
    QStringList shapes;
    QStringList counts;
    for (Index k = 0; k < counties.size(); ++k) {
        shapes << wktOf(countyAt(k));
        counts << countIn(k);
    }
    return layerOf(shapes, counts);
}

double peopleIn(Index k) { return k == city ? 90000 : static_cast<double>(2000 + k * 7919 % 5000); }

/// Three times as common in the two western columns.
double casesIn(Index k) { return std::round(peopleIn(k) * (k % counties.cols < 2 ? 0.012 : 0.004)); }

QVariantMap census()
{
    return {{"INPUT", countiesWith([](Index k) { return QString::number(peopleIn(k)); })},
            {"COUNT_FIELD", "count"},
            {"PREDICTOR", 1},
            {"CELL_SIZE", 50}};
}

Outcome rated(const QVariantMap &changes = {}, const RunOptions &options = {})
{
    return run("comparepatterns",
               with({{"INPUT", countiesWith([](Index k) { return QString::number(casesIn(k)); })},
                     {"COUNT_FIELD", "count"},
                     {"POPULATION", census()["INPUT"]},
                     {"POPULATION_FIELD", "count"},
                     {"OUTPUT", scratch(".tif")},
                     {"OUTPUT_DISTRICTS", scratch(".gpkg")}},
                    changes),
               options);
}

double heldIn(Index k, const Raster &perSquareKilometre)
{
    const Box box = countyAt(k);
    const Box moved{origin.x + box.left, origin.y + box.bottom, origin.x + box.right, origin.y + box.top};
    return pointsOn(Window(moved), perSquareKilometre) / 1e6;
}

} // namespace

TEST(Census, KeepsItsCountsAsPolygonsOrPixelsAndUnderItsSavedModel)
{
    const QString model = scratch(".json");
    const Raster map = mapped("krigecounts", with(census(), {{"OUTPUT_MODEL", model}}));
    const QString pixels = rasterOf(counties, [](const Point &p) { return peopleIn(counties.cellAt(p)); });
    const Raster ofPixels = mapped("krigecounts", {{"COUNTS", pixels}, {"PREDICTOR", 1}, {"CELL_SIZE", 50}});
    for (Index k = 0; k < counties.size(); ++k) {
        EXPECT_NEAR(heldIn(k, map) / peopleIn(k), 1, 0.02) << k;
        EXPECT_NEAR(heldIn(k, ofPixels) / peopleIn(k), 1, 0.02) << k;
    }
    EXPECT_LT(largestDifference(map, mapped("krigecounts", with(census(), {{"MODEL", model}}))), 1e-3 * map.largest());
}

TEST(Census, UnderTheLinearPredictorIsWarnedToLoseItsCounts)
{
    const QVariantMap output{{"OUTPUT", scratch(".tif")}};
    EXPECT_EQ(run("krigecounts", with(census(), output)).warnings, "");
    EXPECT_THAT(run("krigecounts", with(with(census(), output), {{"PREDICTOR", 0}})).warnings, HasSubstr("PREDICTOR"));
}

TEST(Census, IsSharedOutAmongZonesThatCutItsDistricts)
{
    const QString zones =
        layerOf({wktOf(Box{0, 0, 3400, 6000}), wktOf(Box{3400, 0, 8000, 6000}), wktOf(countyAt(city))});
    const Outcome outcome =
        run("zonetotals",
            with(census(), {{"ZONES", zones}, {"OUTPUT", scratch(".gpkg")}, {"OUTPUT_HTML", scratch(".html")}}));
    ASSERT_EQ(outcome.error + outcome.warnings, "");
    const std::vector<double> totals = column(outcome.path(), "total");
    const std::vector<double> errors = column(outcome.path(), "std_error");
    EXPECT_NEAR(totals[0] + totals[1], outcome.number("OBSERVED"), 1);
    EXPECT_EQ(outcome.number("TOTAL"), outcome.number("OBSERVED"));
    EXPECT_GT(errors[0], 1000);
    EXPECT_NEAR(errors[0] / errors[1], 1, 0.01);
    EXPECT_EQ(totals[2], peopleIn(city));
    EXPECT_EQ(errors[2], 0);
    EXPECT_THAT(contentOf(outcome.path("OUTPUT_HTML")).toStdString(), HasSubstr("shared out"));
}

TEST(Census, SaysHowMuchOfTheZonesLiesInNoDistrict)
{
    const QString zones = layerOf({wktOf(Box{4400, 0, 9200, 6000})});
    EXPECT_THAT(run("zonetotals", with(census(), {{"ZONES", zones}, {"OUTPUT", scratch(".gpkg")}})).log,
                HasSubstr("The 25 % of this ground that lies in no district"));
}

TEST(Census, MayBeDrawnALittleOverItsNeighbours)
{
    const auto reaching = [](double right) {
        const QString plots = layerOf({wktOf(Box{0, 0, right, 1000}), wktOf(Box{1000, 0, 2000, 1000})}, {"30", "50"});
        return run("krigecounts", with(census(), {{"INPUT", plots}, {"OUTPUT", scratch(".tif")}})).error;
    };
    EXPECT_EQ(reaching(1050), "");
    EXPECT_THAT(reaching(1300), HasSubstr("counted twice"));
}

TEST(Census, HasNoHotspotsInTheSeaBetweenItsIslands)
{
    QStringList shapes;
    QStringList counts;
    for (Index k = 0; k < counties.size(); ++k)
        if (k % counties.cols == 0 || (k % counties.cols > 3 && k % 2 == 1 && k / counties.cols % 2 == 0)) {
            shapes << wktOf(countyAt(k));
            counts << QString::number(peopleIn(k));
        }
    EXPECT_THAT(
        run("hotspots", {{"INPUT", layerOf(shapes, counts)}, {"COUNT_FIELD", "count"}, {"OUTPUT", scratch(".gpkg")}})
            .log,
        HasSubstr("sought on the surveyed ground"));
}

TEST(Census, TakesSuppressedCountsAsNotSeen)
{
    const auto hiding = [](const QStringList &marks) {
        const auto countIn = [&](Index k) { return k < marks.size() ? marks[int(k)] : QString::number(casesIn(k)); };
        return run("krigecounts", with(census(), {{"INPUT", countiesWith(countIn)}, {"OUTPUT", scratch(".tif")}}));
    };
    const Outcome suppressed = hiding({"<5", "*", "1-4", "≤ 10"});
    const Outcome blank = hiding({"", "", "", ""});
    EXPECT_EQ(suppressed.error + blank.error, "");
    EXPECT_THAT(suppressed.warnings, HasSubstr("4 "));
    EXPECT_EQ(largestDifference(readRaster(suppressed.path()), readRaster(blank.path())), 0);
}

TEST(RatesByDistrict, AreInThePolygonsOrderAndScaleWithPer)
{
    const Outcome each = rated();
    const Outcome perThousand = rated({{"PER", 1000}, {"OUTPUT_HTML", scratch(".html")}}, {infinity, true});
    ASSERT_EQ(each.error + each.warnings + perThousand.error, "");
    const auto field = [&](const char *name) { return column(perThousand.path("OUTPUT_DISTRICTS"), name); };
    const std::vector<double> expected = field("expected");
    const std::vector<double> cases = field("cases");
    EXPECT_NEAR(std::accumulate(expected.begin(), expected.end(), 0.0),
                std::accumulate(cases.begin(), cases.end(), 0.0), 1e-6);
    EXPECT_NEAR(perThousand.number("RATIO"), 1000 * each.number("RATIO"), 1e-9);
    for (Index k = 0; k < counties.size(); ++k) {
        const double rate = field("rate")[k];
        EXPECT_EQ(cases[k], casesIn(k));
        EXPECT_NEAR(rate, 1000 * column(each.path("OUTPUT_DISTRICTS"), "rate")[k], 1e-6);
        EXPECT_NEAR(rate, field("ratio")[k] * perThousand.number("RATIO"), 1e-6);
        EXPECT_NEAR(rate * peopleIn(k) / 1000, casesIn(k), 2 * std::sqrt(casesIn(k))) << k;
        EXPECT_TRUE(field("lower")[k] < rate && rate < field("upper")[k]);
        EXPECT_EQ(field("probability")[k] > 0.95, k % counties.cols < 2) << k;
    }
    EXPECT_THAT(perThousand.styles["OUTPUT_DISTRICTS"].toStdString(), HasSubstr("graduatedSymbol of rate"));
    const std::string report = contentOf(perThousand.path("OUTPUT_HTML")).toStdString();
    EXPECT_THAT(report, HasSubstr("funnel plot"));
    EXPECT_THAT(report, HasSubstr("Of 48 districts, 12 are surely above"));
}

TEST(RatesByDistrict, TakeAThresholdOfOneAsTheOverallRate)
{
    const auto probabilities = [](const Outcome &outcome) {
        return column(outcome.path("OUTPUT_DISTRICTS"), "probability");
    };
    const Outcome rates = rated({{"RELATIVE", false}, {"PER", 1000}});
    EXPECT_THAT(rates.log, HasSubstr("taken as the overall rate"));
    EXPECT_THAT(probabilities(rates), ::testing::Pointwise(::testing::DoubleNear(1e-9), probabilities(rated())));
    EXPECT_THAT(probabilities(rated({{"RELATIVE", false}, {"PER", 1000}, {"THRESHOLD", 2}})),
                ::testing::Each(::testing::Gt(0.95)));
}

TEST(RatesByDistrict, ComeFromTheNeighboursWhereTheCountIsSuppressed)
{
    const auto countIn = [](Index k) { return k == 16 ? QString("<5") : QString::number(casesIn(k)); };
    const Outcome outcome = rated({{"INPUT", countiesWith(countIn)}});
    ASSERT_EQ(outcome.error, "");
    EXPECT_NE(outcome.warnings, "");
    EXPECT_TRUE(std::isnan(column(outcome.path("OUTPUT_DISTRICTS"), "cases")[16]));
    EXPECT_NEAR(column(outcome.path("OUTPUT_DISTRICTS"), "rate")[16], 0.012, 0.003);
}

TEST(RatesByDistrict, AreRefusedWithoutPolygonsOfPeopleThatHoldTheCases)
{
    const QString pixels = rasterOf(counties, [](const Point &p) { return peopleIn(counties.cellAt(p)); });
    EXPECT_THAT(rated({{"POPULATION", {}}, {"POPULATION_FIELD", {}}, {"POPULATION_RASTER", pixels}}).error,
                HasSubstr("polygons of POPULATION"));
    QStringList strips;
    for (double left = 0; left < 8000; left += 1600)
        strips << wktOf(Box{left, 0, left + 1600, 6000});
    EXPECT_THAT(rated({{"INPUT", layerOf(strips, {"300", "200", "500", "150", "170"})}}).error,
                HasSubstr("cut across"));
    EXPECT_THAT(rated({{"PER", 0.01}}).error, HasSubstr("PER"));
}

TEST(RatesByDistrict, WarnOfTwoSmallDistrictsWithOneOutline)
{
    const QString twin = wktOf(Box{0, 0, 1000, 1000});
    const QString people = layerOf({twin, twin, wktOf(Box{1000, 0, 8000, 6000}), wktOf(Box{0, 1000, 1000, 6000})},
                                   {"900", "800", "200000", "20000"});
    EXPECT_THAT(rated({{"POPULATION", people}, {"OUTPUT_DISTRICTS", {}}}).warnings, HasSubstr("overlap"));
}

TEST(RatesByDistrict, DoNotCallCentroidsWithNoCasesCentresOfPlots)
{
    QStringList centroids;
    QStringList counts;
    for (Index k = 0; k < counties.size(); ++k) {
        centroids << wktOf(PointPattern{{countyAt(k).centre()}});
        counts << QString::number(k % 3 == 0 ? 0 : casesIn(k));
    }
    const Outcome outcome = rated({{"INPUT", layerOf(centroids, counts)}});
    EXPECT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_EQ(column(outcome.path("OUTPUT_DISTRICTS"), "cases")[3], 0);
}

} // namespace ppkrige::test
