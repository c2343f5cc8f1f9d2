#include "files.h"
#include "harness.h"
#include "tests/support/sample_trials.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace ppkrige::test {
namespace {

/// Tows of a quarter of a hectare, with the catch in kilograms, in tonnes and per hectare.
QString towsFile(const SampleTrial &trial, std::uint64_t seed = 1, double factor = 1)
{
    QString rows = "easting,northing,kg,tonnes,per_ha,swept,gappy\n";
    int row = 0;
    for (const Plot &plot : drawSamples(trial, seed).survey.plots) {
        const Point at = plot.shape.bounds().centre();
        for (const double value : {origin.x + at.x, origin.y + at.y, factor * plot.count, factor * plot.count / 1000,
                                   4 * factor * plot.count})
            rows += QString::number(value, 'g', 12) + ",";
        rows += ++row % 20 == 0 ? "0.25,\n" : "0.25,0.25\n";
    }
    return fileWith(rows.toUtf8(), ".csv");
}

QVariantMap tows(const SampleTrial &trial = {Layout::Random, Values::Amounts, 64}, double factor = 1)
{
    return {{"INPUT", towsFile(trial, 1, factor)},
            {"TABLE_CRS", utm},
            {"COUNT_FIELD", "kg"},
            {"AREA_FIELD", "swept"},
            {"AREA_UNIT", 1},
            {"PREDICTOR", 1}};
}

Outcome totalled(const QVariantMap &survey, const QVariantMap &changes = {})
{
    return run("zonetotals",
               with(with(survey, {{"ZONES", layerOf({wktOf(landscape)})}, {"OUTPUT", scratch(".gpkg")}}), changes));
}

} // namespace

TEST(Tows, GiveOneTotalAsWeightsOrDensitiesWithAnAreaOrARadius)
{
    const QVariantMap survey = tows();
    const Outcome kilograms = totalled(survey);
    EXPECT_EQ(kilograms.error + kilograms.warnings, "");
    EXPECT_NEAR(kilograms.number("TOTAL") / drawSamples({Layout::Random, Values::Amounts, 64}, 1).values.sum(), 1, 0.4);
    const std::vector<std::pair<QVariantMap, double>> alike{
        {{{"COUNT_FIELD", "tonnes"}}, 1000},
        {{{"AREA_FIELD", ""}, {"SEARCH_DISTANCE", std::sqrt(2500 / pi)}}, 1},
        {{{"COUNT_FIELD", "per_ha"}, {"DENSITIES", true}}, 1},
        {{{"COUNT_FIELD", "per_ha"}, {"DENSITIES", true}, {"AREA_FIELD", ""}}, 1}};
    for (const auto &[changes, factor] : alike) {
        const Outcome other = totalled(survey, changes);
        EXPECT_EQ(other.error + other.warnings, "");
        for (const char *result : {"TOTAL", "UPPER"})
            EXPECT_NEAR(factor * other.number(result) / kilograms.number(result), 1, 0.01)
                << changes.firstKey().toStdString();
    }
}

TEST(Tows, AlongLinesOrInPolygonsAndPixelsHaveTheAreaThatWasGiven)
{
    QStringList lines;
    QStringList squares;
    for (int k = 0; k < 12; ++k) {
        lines << "LINESTRING(" + at(800 * k + 100, 500 + 700 * (k % 5)) + "," + at(800 * k + 400, 900 + 700 * (k % 5)) +
                     ")";
        squares << wktOf(Box{800.0 * k, 700.0 * (k % 5), 800.0 * k + 500, 700.0 * (k % 5) + 500});
    }
    // Three on three hectares, everywhere.
    for (const QStringList &shapes : {lines, squares}) {
        const Outcome outcome = totalled({{"INPUT", layerOf(shapes, QString("3 ").repeated(12).trimmed().split(' '))},
                                          {"COUNT_FIELD", "count"},
                                          {"AREA_FIELD", "count"},
                                          {"AREA_UNIT", 1},
                                          {"PREDICTOR", 1}});
        EXPECT_NEAR(outcome.number("TOTAL"), 1e4, 100) << outcome.error;
    }
    const QString densities =
        rasterOf(Grid::over(landscape, 500), [](const Point &p) { return p.x < 5000 ? 1.5 : 2.5; });
    EXPECT_NEAR(
        totalled({{"COUNTS", densities}, {"DENSITIES", true}, {"AREA_UNIT", 1}, {"PREDICTOR", 1}}).number("TOTAL"), 2e4,
        1);
}

TEST(Tows, ThatCannotBeMeantAreRefusedWithTheCure)
{
    const QVariantMap survey = tows();
    const QString whole = layerOf({wktOf(landscape)});
    EXPECT_THAT(totalled(survey, {{"SEARCH_DISTANCE", 10}}).error, HasSubstr("Leave out one of them"));
    EXPECT_THAT(totalled(survey, {{"AREA_FIELD", "depth"}}).error, HasSubstr("no field \"depth\""));
    EXPECT_THAT(totalled(survey, {{"AREA_FIELD", "northing"}}).error, HasSubstr("Set AREA_UNIT"));
    EXPECT_THAT(totalled(survey, {{"WINDOW", whole}}).error, HasSubstr("AREA_FIELD is for plots"));
    EXPECT_THAT(totalled(survey, {{"STRATA", layerOf({wktOf(landscape), wktOf(kilometre.grown(2000))})}}).error,
                HasSubstr("one stratum only"));
    EXPECT_THAT(totalled(survey, {{"AREA_FIELD", "gappy"}}).warnings, HasSubstr("3 plots of"));
}

TEST(Strata, AreAskedForAndThenReportedBesideTheConventionalEstimate)
{
    const SampleTrial trial{Layout::Strata, Values::Poisson, 144};
    const QString strata =
        layerOf({wktOf(Box{0, 0, 2000, 10000}), wktOf(Box{2000, 0, 10000, 10000})}, {"<b>rich", "poor"});
    for (const int predictor : {0, 1}) {
        const QVariantMap survey = with(tows(trial), {{"PREDICTOR", predictor}});
        EXPECT_THAT(totalled(survey).warnings, HasSubstr("as STRATA"));
        const Outcome outcome = totalled(survey, {{"STRATA", strata}, {"OUTPUT_HTML", scratch(".html")}});
        EXPECT_EQ(outcome.error + outcome.warnings, "");
        EXPECT_NEAR(outcome.number("TOTAL"), drawSamples(trial, 1).values.sum(), 2 * outcome.number("STD_ERROR"));
        const std::string report = contentOf(outcome.path("OUTPUT_HTML")).toStdString();
        EXPECT_THAT(report, HasSubstr("Conventional total"));
        EXPECT_THAT(report, HasSubstr("1. &lt;b&gt;rich"));
        EXPECT_EQ(report.find("of these samples are zero") != std::string::npos, predictor == 1);
    }
}

TEST(Strata, KeepRichGroundOutOfItsEmptyNeighbourAndAccountForGroundThatTheyMiss)
{
    QStringList centres;
    QStringList counts;
    for (int k = 0; k < 100; ++k) {
        centres << "POINT(" + at(500 + 1000 * (k % 10), 500 + 100 * (k - k % 10)) + ")";
        counts << (k % 10 < 5 ? QString::number(190 + k % 21) : "0");
    }
    const QString west = wktOf(Box{0, 0, 5013, 10000});
    const QString east = wktOf(Box{5013, 0, 10000, 10000});
    const QVariantMap survey{{"INPUT", layerOf(centres, counts)},
                             {"COUNT_FIELD", "count"},
                             {"SEARCH_DISTANCE", 100},
                             {"PREDICTOR", 1},
                             {"ZONES", layerOf({west, east})},
                             {"STRATA", layerOf({west, east})}};
    const auto shareOfEast = [&](const QVariantMap &changes) {
        const Outcome outcome = run("zonetotals", with(with(survey, changes), {{"OUTPUT", scratch(".gpkg")}}));
        EXPECT_EQ(outcome.error, "");
        const std::vector<double> totals = column(outcome.path(), "total");
        EXPECT_NEAR(totals.at(0) / (200 * 5e7 / (pi * 1e4)), 1, 0.03);
        return totals.at(1) / totals.at(0);
    };
    EXPECT_LT(shareOfEast({}), 1e-3);
    EXPECT_LT(shareOfEast({{"STRATA", layerOf({west})}}), 0.02);
    EXPECT_THAT(totalled(survey, {{"STRATA", layerOf({west, east, wktOf(Box{10000, 0, 12000, 10000})})}}).warnings,
                HasSubstr("Nothing was searched in stratum 3"));

    QVariantMap mapping =
        with(survey, {{"CELL_SIZE", 200}, {"OUTPUT", scratch(".tif")}, {"OUTPUT_MODEL", scratch(".json")}});
    mapping.remove("ZONES");
    const QString model = run("krigecounts", mapping).path("OUTPUT_MODEL");
    EXPECT_LT(shareOfEast({{"MODEL", model}}), 1e-3);
    EXPECT_THAT(totalled(survey, {{"MODEL", model}, {"STRATA", layerOf({east, west})}}).error,
                HasSubstr("in another order"));
}

TEST(Tows, AsDensitiesAtPointsGiveTheLinearMapOfTheirCatches)
{
    const QVariantMap survey = with(tows({Layout::Grid, Values::Amounts, 144}, 100),
                                    {{"PREDICTOR", 0}, {"CELL_SIZE", 250}, {"REGION", layerOf({wktOf(landscape)})}});
    const Raster want = mapped("krigecounts", survey);
    EXPECT_GT(want.largest(), 1.5 * want.sum() / static_cast<double>(want.size()));
    EXPECT_LT(
        largestDifference(
            mapped("krigecounts", with(survey, {{"COUNT_FIELD", "per_ha"}, {"DENSITIES", true}, {"AREA_FIELD", ""}})),
            want),
        0.1 * want.largest());
}

TEST(Samples, SaveAModelOfVersion3ThatGivesTheSameMap)
{
    const QVariantMap survey = with(tows(), {{"CELL_SIZE", 100}});
    const Outcome first =
        run("krigecounts", with(survey, {{"OUTPUT", scratch(".tif")}, {"OUTPUT_MODEL", scratch(".json")}}));
    const QByteArray saved = contentOf(first.path("OUTPUT_MODEL"));
    EXPECT_EQ(QJsonDocument::fromJson(saved).object()["version"].toInt(), 3);
    const Raster map = readRaster(first.path());
    EXPECT_LT(largestDifference(mapped("krigecounts", with(survey, {{"MODEL", first.path("OUTPUT_MODEL")}})), map),
              1e-5 * map.largest());
    EXPECT_THAT(totalled(survey, {{"MODEL", first.path("OUTPUT_MODEL")}, {"COUNT_FIELD", "tonnes"}}).error,
                HasSubstr("about 1000 times these"));
    const QString damaged = fileWith(QByteArray(saved).replace("tweedie", "normal"), ".json");
    EXPECT_THAT(run("krigecounts", with(survey, {{"MODEL", damaged}, {"OUTPUT", scratch(".tif")}})).error,
                HasSubstr("\"distribution\""));
}

TEST(FewFinds, OrNoneGiveAnUpperLimitUnderEitherPredictor)
{
    const QVariantMap empty = tows({Layout::Grid, Values::Poisson, 100}, 0);
    const QString half = layerOf({wktOf(Box{0, 0, 5000, 10000})});
    for (const int predictor : {0, 1}) {
        const Outcome ofPlots = totalled(empty, {{"PREDICTOR", predictor}, {"OUTPUT_HTML", scratch(".html")}});
        EXPECT_THAT(ofPlots.error + ofPlots.warnings, HasSubstr("Nothing was found"));
        EXPECT_NEAR(ofPlots.number("UPPER"), 399 * std::log(20), 3);

        const Outcome ofNone = totalled({{"INPUT", layerOf({"POINT(" + at(900, 700) + ")"}, {"0"})},
                                         {"COUNT_FIELD", "count"},
                                         {"WINDOW", half},
                                         {"PREDICTOR", predictor}});
        EXPECT_EQ(ofNone.number("UPPER"), 4) << ofNone.error;
        const Outcome ofTwo =
            totalled({{"INPUT", layerOf({"POINT(" + at(900, 700) + ")", "POINT(" + at(3000, 6000) + ")"})},
                      {"WINDOW", half},
                      {"PREDICTOR", predictor},
                      {"OUTPUT_HTML", scratch(".html")}});
        EXPECT_NEAR(ofTwo.number("TOTAL"), 4, 0.5) << ofTwo.error;
        EXPECT_GE(ofTwo.number("UPPER"), 8);
    }
    EXPECT_THAT(totalled(empty, {{"DENSITIES", true}, {"AREA_FIELD", ""}}).error, HasSubstr("Give that as AREA_FIELD"));
    EXPECT_THAT(run("krigecounts", with(empty, {{"OUTPUT", scratch(".tif")}})).error,
                HasSubstr("gives an upper limit"));
}

TEST(Tows, OfTwoYearsAreComparedByTheirAreas)
{
    const SampleTrial trial{Layout::Grid, Values::Amounts, 64};
    const Outcome outcome = run("comparepatterns", {{"INPUT", towsFile(trial, 1, 0.2)},
                                                    {"CONTROLS", towsFile(trial, 2)},
                                                    {"TABLE_CRS", utm},
                                                    {"COUNT_FIELD", "per_ha"},
                                                    {"CONTROL_COUNT_FIELD", "per_ha"},
                                                    {"DENSITIES", true},
                                                    {"AREA_FIELD", "swept"},
                                                    {"AREA_UNIT", 1},
                                                    {"RELATIVE", false},
                                                    {"OUTPUT", scratch(".tif")}});
    EXPECT_LT(outcome.number("LOWER"), 0.2) << outcome.error;
    EXPECT_GT(outcome.number("UPPER"), 0.2);
    EXPECT_LT(outcome.number("UPPER"), 0.5);
}

} // namespace ppkrige::test
