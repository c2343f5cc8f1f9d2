#include "files.h"

#include <QFile>
#include <QFileInfo>

#include <future>
#include <thread>

namespace ppkrige::test {
namespace {

using ::testing::ElementsAre;
using ::testing::Not;

QVariantMap halfSurveyed() { return with(plainSurvey(), {{"WINDOW", layerOf(wktOf(bands(kilometre, 5)))}}); }

double sum(const std::vector<double> &values) { return mean(values) * static_cast<double>(values.size()); }

} // namespace

TEST(Predict, IsTheCoresMapInTheChosenUnit)
{
    const Window window = bands(kilometre, 5);
    Raster want = mapOf({pointsWithin(nests(), window), window}, given(paperModel()), 10).intensity;
    const QVariantMap survey = with(halfSurveyed(), {{"REGION", plainSurvey()["WINDOW"]}, {"CLAMP", false}});
    for (const auto &unit : {std::pair{0, 1e6}, {1, 1e4}, {2, 1.0}, {3, 1.0}, {4, 100.0}}) {
        Raster got = mapped("predictintensity", with(survey, {{"AREA_UNIT", unit.first}}));
        got.assign([&](Index cell) { return got[cell] / unit.second; });
        EXPECT_LT(largestDifference(got, want), 1e-6 * want.largest()) << unit.first;
        EXPECT_EQ(got.grid().top, origin.y + 1000);
    }
}

TEST(Predict, ExcludingGroundIsNotSurveyingIt)
{
    const QString block = layerOf({wktOf(Box{0, 600, 1000, 800})});
    const QString rest = layerOf({wktOf(Box{0, 0, 1000, 600}), wktOf(Box{0, 800, 1000, 1000})});
    const Raster want = mapped("predictintensity", with(plainSurvey(), {{"WINDOW", rest}}));
    EXPECT_LT(largestDifference(mapped("predictintensity", with(plainSurvey(), {{"EXCLUDE", block}})), want),
              1e-6 * want.largest());
}

TEST(Predict, NamesItsStagesBesideTheProgressBar)
{
    const Outcome outcome = run("predictintensity", with(halfSurveyed(), {{"MODEL", QVariant()},
                                                                          {"PREDICTOR", 1},
                                                                          {"OUTPUT", scratch(".tif")},
                                                                          {"OUTPUT_ERROR", scratch(".tif")}}));
    EXPECT_THAT(outcome.stages,
                ElementsAre("Reading the survey…", "Fitting the model…", "Fitting the log-Gaussian field…",
                            "Making the map…", "Working out the errors…", "Writing the rasters…"));
}

TEST(Estimate, PointsAloneGiveAMapOfAboutTheirNumber)
{
    const Outcome outcome = run("estimateintensity", {{"INPUT", plainSurvey()["INPUT"]}, {"OUTPUT", scratch(".tif")}});
    Raster map = readRaster(outcome.path());
    std::replace_if(
        map.begin(), map.end(), [](double value) { return std::isnan(value); }, 0);
    EXPECT_NEAR(map.sum() * map.grid().cellArea() / 1e6 / totalCount(nests()), 1, 0.06);
    EXPECT_THAT(outcome.warnings, HasSubstr("hull"));
    EXPECT_THAT(outcome.log, HasSubstr("(automatic)"));
    EXPECT_GT(outcome.progress.size(), 15U);
    EXPECT_TRUE(std::is_sorted(outcome.progress.begin(), outcome.progress.end()));
    for (const char *fact :
         {"Type=Float32", "Block=256x256", "COMPRESSION=DEFLATE", "UNIT=per km²", "\"family\": \"mixture\"", "32632"})
        EXPECT_THAT(infoOf(outcome.path()), HasSubstr(fact));
}

TEST(Estimate, TheInterpolatorTakesTheOptimalMeshAndNeedsNoModel)
{
    const QVariantMap survey = with(plainSurvey(), {{"CELL_SIZE", {}}, {"MODEL", {}}});
    EXPECT_DOUBLE_EQ(mapped("estimateintensity", with(survey, {{"METHOD", 1}})).grid().cell,
                     run("optimalmesh", survey).number("CELL_SIZE"));
    EXPECT_EQ(mapped("estimateintensity", with(survey, {{"METHOD", 1},
                                                        {"CELL_SIZE", 100},
                                                        {"AREA_UNIT", 4},
                                                        {"INPUT", layerOf(wktOf(nests()).mid(0, 3))}}))
                  .sum(),
              3);
}

TEST(ModelFile, OfEveryFamilyGivesTheMapThatItsFitGave)
{
    for (int family = 0; family < 6; ++family) {
        const QVariantMap survey = with(halfSurveyed(), {{"MODEL", {}}, {"PCF_MODEL", family}});
        const QString saved =
            run("paircorrelation", with(survey, {{"OUTPUT", "memory:"}, {"OUTPUT_MODEL", scratch(".json")}}))
                .path("OUTPUT_MODEL");
        EXPECT_EQ(largestDifference(mapped("predictintensity", survey),
                                    mapped("predictintensity", with(halfSurveyed(), {{"MODEL", saved}}))),
                  0)
            << family;
    }
}

TEST(PairCorrelationTable, HasItsStepsAndAPageWithAFinding)
{
    const Outcome outcome = run("paircorrelation", with(plainSurvey(), {{"MAX_DISTANCE", 200},
                                                                        {"STEPS", 4},
                                                                        {"AREA_UNIT", 1},
                                                                        {"OUTPUT", scratch(".csv")},
                                                                        {"OUTPUT_HTML", scratch(".html")}}));
    EXPECT_THAT(column(outcome.path(), "r"), ElementsAre(50, 100, 150, 200));
    EXPECT_NEAR(column(outcome.path(), "g").at(0) / column(outcome.path(), "g_model").at(0), 1, 0.2);
    EXPECT_DOUBLE_EQ(outcome.number("INTENSITY"), totalCount(nests()) / 100);
    EXPECT_THAT(contentOf(outcome.path("OUTPUT_HTML")).toStdString(),
                HasSubstr("The points cluster, over distances up to about"));
}

TEST(OptimalMeshOutputs, HoldEveryPointByEachMethod)
{
    for (int method = 0; method < 4; ++method) {
        const Outcome outcome = run("optimalmesh", with(plainSurvey(), {{"METHOD", method},
                                                                        {"OUTPUT", scratch(".shp")},
                                                                        {"OUTPUT_PILOT", scratch(".tif")},
                                                                        {"OUTPUT_HTML", scratch(".html")}}));
        const std::vector<double> counts = column(outcome.path(), "count");
        EXPECT_EQ(length(counts), outcome.number("COLUMNS") * outcome.number("ROWS"));
        EXPECT_NEAR(sum(counts), totalCount(nests()), 1e-6);
        EXPECT_EQ(readRaster(outcome.path("OUTPUT_PILOT")).cols(), 200);
    }
}

TEST(Simulate, IsSeededAndKeepsToTheWindowInDegrees)
{
    const QVariantMap process{
        {"WINDOW", converted(halfSurveyed()["WINDOW"].toString(), ".gpkg", {"-t_srs", "EPSG:4326"})}, {"PROCESS", 1}};
    const auto drawn = [&](int seed) {
        return run(
            "simulate",
            with(process, {{"SEED", seed}, {"OUTPUT", scratch(".gpkg")}, {"OUTPUT_INTENSITY", scratch(".tif")}}));
    };
    const Outcome first = drawn(1);
    EXPECT_EQ(contentOf(first.path("OUTPUT_INTENSITY")), contentOf(drawn(1).path("OUTPUT_INTENSITY")));
    EXPECT_NE(first.number("COUNT"), drawn(2).number("COUNT"));
    EXPECT_EQ(length(column(first.path(), "id")), first.number("COUNT"));
    EXPECT_EQ(run("estimateintensity",
                  with(process, {{"INPUT", first.path()}, {"CLAMP", false}, {"OUTPUT", scratch(".tif")}}))
                  .warnings,
              "");
}

TEST(ZoneTotals, KeepEveryRowAndGiveTheUnion)
{
    const QString zones =
        layerOf({wktOf(Box{0, 0, 100, 1000}), "", wktOf(Box{0, 0, 600, 1000}), wktOf(Box{400, 0, 1000, 1000})});
    const Outcome outcome = run("zonetotals", with(halfSurveyed(), {{"ZONES", zones}, {"OUTPUT", scratch(".gpkg")}}));
    const std::vector<double> total = column(outcome.path(), "total");
    ASSERT_EQ(total.size(), 4U);
    EXPECT_EQ(total[0], totalCount(pointsWithin(nests(), Window(Box{0, 0, 100, 1000}))));
    EXPECT_EQ(column(outcome.path(), "std_error")[0], 0);
    EXPECT_TRUE(std::isnan(total[1]));
    EXPECT_NEAR(column(outcome.path(), "surveyed")[2], 0.5, 1e-9);
    const Outcome whole =
        run("zonetotals", with(halfSurveyed(), {{"ZONES", plainSurvey()["WINDOW"]}, {"OUTPUT", scratch(".gpkg")}}));
    EXPECT_NEAR(outcome.number("TOTAL"), column(whole.path(), "total").at(0), 1e-6);
    EXPECT_EQ(outcome.number("UPPER"), column(whole.path(), "upper").at(0));
    // Its own output has fields of the same names.
    const Outcome again =
        run("zonetotals", with(plainSurvey(), {{"ZONES", outcome.path()}, {"OUTPUT", scratch(".gpkg")}}));
    EXPECT_EQ(column(again.path(), "surveyed").at(2), 1);
    EXPECT_EQ(column(again.path(), "total_1").at(2), total[2]);
}

TEST(CrossValidate, ReportsScoresThatFollowFromItsBlocks)
{
    const Outcome outcome =
        run("crossvalidate",
            with(halfSurveyed(), {{"MODEL", {}}, {"OUTPUT", scratch(".gpkg")}, {"OUTPUT_HTML", scratch(".html")}}));
    EXPECT_NEAR(outcome.number("BIAS"),
                mean(column(outcome.path(), "predicted")) - mean(column(outcome.path(), "observed")), 1e-9);
    EXPECT_LT(outcome.number("RMSE"), outcome.number("FLAT_RMSE"));
    EXPECT_THAT(contentOf(outcome.path("OUTPUT_HTML")).toStdString(), HasSubstr("better than a flat map"));
}

TEST(Desktop, ResultsLoadStyledAndNamedAfterTheirInput)
{
    const QString points = layerOf(wktOf(nests()));
    const QString subject = QFileInfo(points).completeBaseName();
    const QVariantMap survey = with(plainSurvey(), {{"INPUT", points}, {"OUTPUT", "TEMPORARY_OUTPUT"}});
    EXPECT_EQ(run("estimateintensity", with(survey, {{"OUTPUT_ERROR", "TEMPORARY_OUTPUT"}}), {infinity, true}).loaded,
              QStringList({"Density (" + subject + "): singlebandpseudocolor",
                           "Standard error of one cell (" + subject + "): singlebandpseudocolor"}));
    EXPECT_EQ(run("optimalmesh", survey, {infinity, true}).loaded, QStringList{"Mesh (" + subject + "): vector"});
    const QString saved = scratch(".gpkg");
    EXPECT_EQ(run("optimalmesh", with(survey, {{"OUTPUT", saved}}), {infinity, true}).loaded,
              QStringList{QFileInfo(saved).completeBaseName() + ": vector"});
}

TEST(Desktop, LayerNamesStayTextInTheReport)
{
    const QVariant named = layerFrom(plainSurvey()["INPUT"].toString(), "ogr");
    const Outcome outcome =
        run("predictintensity",
            with(halfSurveyed(), {{"INPUT", named}, {"OUTPUT", scratch(".tif")}, {"OUTPUT_HTML", scratch(".html")}}));
    const std::string page = contentOf(outcome.path("OUTPUT_HTML")).toStdString();
    EXPECT_THAT(page, HasSubstr("&lt;b&gt;nests&lt;/b&gt; &amp; %1 {}"));
    EXPECT_THAT(page, Not(HasSubstr("<b>")));
    for (const char *part :
         {"data:image/png;base64,iVBOR", "Pair correlation", "lie outside", "Cell size: 10 m", "arXiv:1604.05868"})
        EXPECT_THAT(page, HasSubstr(part));
}

TEST(Desktop, ARunSurvivesUnloadingAndAnotherRunBesideIt)
{
    const QVariantMap survey = with(plainSurvey(), {{"MODEL", {}}, {"CELL_SIZE", 3}});
    const Raster want = mapped("estimateintensity", survey);
    std::future<Raster> beside;
    const auto meanwhile = [&] {
        unloadProvider();
        loadProvider();
        beside = std::async(std::launch::async, [&] { return mapped("estimateintensity", survey); });
    };
    const Outcome outcome =
        run("estimateintensity", with(survey, {{"OUTPUT", scratch(".tif")}}), {infinity, false, meanwhile});
    EXPECT_EQ(largestDifference(readRaster(outcome.path()), want), 0);
    EXPECT_EQ(largestDifference(beside.get(), want), 0);
}

TEST(Desktop, ABackgroundTaskGivesTheSameLayersAndCanBeCancelled)
{
    const QVariantMap survey = with(
        plainSurvey(), {{"INPUT", inMemory(inDegrees("INPUT"))},
                        {"EFFORT", rasterOf(Grid::over(kilometre.grown(100), 50), [](const Point &) { return 1; })}});
    const QString file = scratch(".gpkg");
    const QVariantMap outputs{{"OUTPUT", file + "|layername=map"}, {"OUTPUT_ERROR", file + "|layername=error"}};
    EXPECT_TRUE(runAsTask("estimateintensity", with(survey, outputs), {30}).results.isEmpty());
    EXPECT_FALSE(QFile::exists(file));

    RunOptions options;
    options.load = true;
    std::thread::id worker;
    options.meanwhile = [&] { worker = std::this_thread::get_id(); };
    const Outcome outcome = runAsTask("estimateintensity", with(survey, outputs), options);
    EXPECT_NE(worker, std::this_thread::get_id());
    EXPECT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_EQ(outcome.loaded.join('|').toStdString(), "error: singlebandpseudocolor|map: singlebandpseudocolor");
    EXPECT_THAT(infoOf(outcome.path()), HasSubstr("per km² and unit of effort"));
    EXPECT_EQ(largestDifference(readRaster(outcome.path()), mapped("estimateintensity", survey)), 0);
    EXPECT_EQ(runAsTask("optimalmesh", with(survey, {{"OUTPUT", "TEMPORARY_OUTPUT"}}), options).loaded.join('|'),
              "Mesh: vector");
}

TEST(Desktop, ARunInDegreesOutlivesTheThreadOfAnEarlierOne)
{
    // Somewhere that no other test goes, so that the first run is the first to make its plane.
    const QStringList moved{"-s_srs", "EPSG:32617", "-t_srs", "EPSG:4326"};
    const QVariantMap survey =
        with(plainSurvey(), {{"INPUT", converted(plainSurvey()["INPUT"].toString(), ".gpkg", moved)},
                             {"WINDOW", converted(plainSurvey()["WINDOW"].toString(), ".gpkg", moved)}});
    const auto map = [&] { return mapped("estimateintensity", survey); };
    run("simulate", with(plainSurvey(), {{"WINDOW", inDegrees("WINDOW")}, {"OUTPUT", "memory:"}}));
    std::promise<void> begun;
    std::promise<void> shared;
    std::thread first([&] {
        map();
        begun.set_value();
        shared.get_future().wait();
    });
    begun.get_future().wait();
    const Raster want = map();
    shared.set_value();
    first.join();
    EXPECT_EQ(largestDifference(std::async(std::launch::async, map).get(), want), 0);
    EXPECT_EQ(want.size(), 101 * 101);
}

TEST(Desktop, AnOutputReplacesAnEarlierFileAndItsStatistics)
{
    const QString path = fileWith("earlier", ".tif");
    QFile::copy(path, path + ".aux.xml");
    EXPECT_EQ(
        run("estimateintensity", with(plainSurvey(), {{"OUTPUT", path}, {"CREATION_OPTIONS", "COMPRESS=LZW"}})).error,
        "");
    EXPECT_THAT(infoOf(path), HasSubstr("COMPRESSION=LZW"));
    EXPECT_FALSE(QFile::exists(path + ".aux.xml"));
    EXPECT_EQ(readRaster(run("estimateintensity", with(plainSurvey(), {{"OUTPUT", scratch(".asc")}})).path()).size(),
              10000);
}

} // namespace ppkrige::test
