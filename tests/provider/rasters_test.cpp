#include "files.h"

#include <set>

namespace ppkrige::test {
namespace {

double height(const Point &point) { return 100 + 40 * std::sin(point.x / 200) + point.y / 50; }

QVariantMap withCovariate(const QString &path, const char *kind = "COVARIATES")
{
    return with(plainSurvey(), {{kind, QStringList{path}}});
}

Raster trendOf(const QVariantMap &parameters)
{
    const Outcome outcome =
        run("estimateintensity", with(parameters, {{"OUTPUT", scratch(".tif")}, {"OUTPUT_TREND", scratch(".tif")}}));
    EXPECT_EQ(outcome.error + outcome.warnings, "");
    return readRaster(outcome.path("OUTPUT_TREND"));
}

/// The nests counted in squares of 50 m, a third of them not searched.
double countAt(const Point &centre)
{
    if (std::fmod(std::floor(centre.x / 50) + 2 * std::floor(centre.y / 50), 3) == 0)
        return noData;
    return totalCount(pointsWithin(nests(), Window(Box{centre.x, centre.y, centre.x, centre.y}.grown(25))));
}

QVariantMap squarePlots()
{
    const Grid grid = Grid::over(kilometre, 50);
    QStringList shapes;
    QStringList counts;
    for (Index cell = 0; cell < grid.size(); ++cell) {
        shapes << wktOf(grid.part({cell / 20, cell % 20, 1, 1}).bounds());
        const double count = countAt(grid.centre(cell / 20, cell % 20));
        counts << (std::isnan(count) ? QString() : QString::number(count));
    }
    return {{"INPUT", layerOf(shapes, counts)}, {"COUNT_FIELD", "count"}};
}

} // namespace

TEST(Covariate, GivesTheSameTrendInAnyCrsResolutionTypeAndScale)
{
    const QString plain = rasterOf(Grid::over(kilometre.grown(200), 5), height);
    const Raster want = trendOf(withCovariate(plain));
    EXPECT_GT(want.largest(), 1.1 * want.sum() / 1e4);
    for (const QString &other :
         {warped(plain, {"-t_srs", "EPSG:4326", "-r", "bilinear"}), rasterOf(Grid::over(kilometre, 1), height),
          translated(plain, {"-ot", "Int16", "-scale", "0", "200", "0", "20000", "-a_scale", "0.01"})})
        EXPECT_LT(largestDifference(trendOf(withCovariate(other)), want), 0.01 * want.largest());
}

TEST(Covariate, EveryBandOfAStackIsOneIfAsked)
{
    const Grid grid = Grid::over(kilometre, 10);
    const QStringList layers{rasterOf(grid, height), rasterOf(grid, [](const Point &p) { return std::cos(p.y / 90); })};
    QByteArray stack = R"(<VRTDataset rasterXSize="100" rasterYSize="100"><SRS>EPSG:32632</SRS>
        <GeoTransform>500000, 10, 0, 5301000, 0, -10</GeoTransform>)";
    for (const QString &layer : layers)
        stack += R"(<VRTRasterBand dataType="Float32"><SimpleSource><SourceFilename>)" + layer.toUtf8() +
                 "</SourceFilename></SimpleSource></VRTRasterBand>";
    const QVariantMap stacked = withCovariate(fileWith(stack + "</VRTDataset>", ".vrt"));
    const Raster want = trendOf(with(plainSurvey(), {{"COVARIATES", layers}}));
    EXPECT_LT(largestDifference(trendOf(with(stacked, {{"ALL_BANDS", true}})), want), 1e-5 * want.largest());
    EXPECT_THAT(run("estimateintensity", with(stacked, {{"OUTPUT", scratch(".tif")}})).warnings,
                HasSubstr("turn ALL_BANDS on"));
}

TEST(Covariate, ACurvedEffectIsPlottedAndSaved)
{
    const QString heights = rasterOf(Grid::over(kilometre, 10), height);
    const PointPattern points = thinned(
        simulate(Window(kilometre), {Process::Poisson, 3e-3}, 1).points,
        [](const Point &p) { return std::exp(-square((height(p) - 110) / 25)); }, 1);
    const QVariantMap survey = with(withCovariate(heights), {{"INPUT", layerOf(wktOf(points))}, {"MODEL", {}}});
    const Outcome fit = run("estimateintensity", with(survey, {{"EFFECTS", 1},
                                                               {"OUTPUT", scratch(".tif")},
                                                               {"OUTPUT_MODEL", scratch(".json")},
                                                               {"OUTPUT_HTML", scratch(".html")}}));
    EXPECT_THAT(fit.log, ::testing::ContainsRegex("is highest at 1(0[5-9]|1[0-4])"));
    EXPECT_THAT(contentOf(fit.path("OUTPUT_HTML")).toStdString(), HasSubstr("Factor on the density"));
    const Raster want = readRaster(fit.path());
    EXPECT_LT(largestDifference(mapped("estimateintensity", with(survey, {{"MODEL", fit.path("OUTPUT_MODEL")}})), want),
              1e-5 * want.largest());
}

TEST(Covariate, OfTrillionsOfPixelsIsReadOnlyWhereNeeded)
{
    const QString plain = rasterOf(Grid::over(kilometre, 10), height);
    const QByteArray vast = R"(<VRTDataset rasterXSize="2000000" rasterYSize="2000000"><SRS>EPSG:32632</SRS>
        <GeoTransform>-9500000, 10, 0, 15301000, 0, -10</GeoTransform><VRTRasterBand dataType="Float32" band="1">
        <NoDataValue>-9999</NoDataValue><SimpleSource><SourceFilename>)" +
                            plain.toUtf8() + R"(</SourceFilename>
        <SrcRect xOff="0" yOff="0" xSize="100" ySize="100"/><DstRect xOff="1000000" yOff="1000000" xSize="100" ySize="100"/>
        </SimpleSource></VRTRasterBand></VRTDataset>)";
    const Raster want = trendOf(withCovariate(plain));
    EXPECT_LT(largestDifference(trendOf(withCovariate(fileWith(vast, ".vrt"))), want), 1e-5 * want.largest());
}

TEST(Covariate, IsExtendedByAPixelAndNoFurther)
{
    EXPECT_TRUE(std::isfinite(trendOf(withCovariate(rasterOf(Grid::over(kilometre.grown(-20), 30), height))).sum()));
    const Outcome outcome =
        run("estimateintensity",
            with(withCovariate(rasterOf(Grid::over({0, 0, 740, 1000}, 10), height)), {{"OUTPUT", scratch(".tif")}}));
    EXPECT_THAT(outcome.warnings, HasSubstr("no data on 25 % of the area to map"));
    const Raster map = readRaster(outcome.path());
    EXPECT_EQ(std::count_if(map.begin(), map.end(), [](double value) { return std::isnan(value); }), 2500);
}

TEST(Categories, AreNeverInterpolated)
{
    const QString classes =
        rasterOf(Grid::over(kilometre.grown(300), 7), [](const Point &p) { return p.x + p.y < 1000 ? 1 : 9; });
    const Raster trend = trendOf(with(
        withCovariate(warped(classes, {"-t_srs", "EPSG:3857", "-ot", "Int16"}), "CATEGORIES"), {{"CELL_SIZE", 5}}));
    EXPECT_EQ(std::set<double>(trend.begin(), trend.end()).size(), 2U);
}

TEST(Categories, FinelyScatteredKeepTheirWeightInLargeCellsAndFarZones)
{
    Random random(1);
    Raster rich(Grid::over(kilometre, 10));
    std::generate(rich.begin(), rich.end(), [&] { return random.uniform() < 0.3 ? 1 : 0; });
    const auto classAt = [&](const Point &p) {
        return rich(rich.grid().rowOf(std::fmod(p.y, 1000)), rich.grid().colOf(std::fmod(p.x, 1000)));
    };
    const PointPattern points = thinned(
        simulate(Window(kilometre), {Process::Poisson, 2e-3}, 1).points,
        [&](const Point &p) { return 0.1 + 0.9 * classAt(p); }, 1);
    const Box wide{0, 0, 8000, 8000};
    const QVariantMap survey = with(withCovariate(rasterOf(Grid::over(wide, 10), classAt), "CATEGORIES"),
                                    {{"INPUT", layerOf(wktOf(points))}, {"MODEL", {}}, {"CELL_SIZE", 50}});
    EXPECT_NEAR(trendOf(survey).sum() / 400 / totalCount(points), 1, 0.03);
    EXPECT_NEAR(
        run("zonetotals", with(survey, {{"ZONES", layerOf({wktOf(wide)})}, {"OUTPUT", "memory:"}})).number("TOTAL") /
            totalCount(points),
        64, 2);
}

TEST(Covariate, HonoursAMaskBand)
{
    const QString gappy =
        rasterOf(Grid::over(kilometre, 10), [](const Point &p) { return p.x < 740 ? height(p) : noData; });
    const QString masked = translated(gappy, {"-mask", "mask,1", "-a_nodata", "none"});
    EXPECT_THAT(run("estimateintensity", with(withCovariate(masked), {{"OUTPUT", scratch(".tif")}})).warnings,
                HasSubstr("no data on 25 % of the area to map"));
}

TEST(EffortRaster, InDegreesCoversItsOwnGroundAndNoMore)
{
    const QString transects =
        rasterOf(Grid::over(kilometre, 50), [](const Point &p) { return std::fmod(p.x, 200) < 50 ? 1 : 0; });
    // On the central meridian, these corners are within a metre of the square's.
    const QString inDegrees =
        translated(transects, {"-a_srs", "EPSG:4326", "-a_ullr", "9", "47.862339", "9.013368", "47.853341"});
    EXPECT_NEAR(
        run("zonetotals",
            with(plainSurvey(),
                 {{"WINDOW", {}}, {"EFFORT", inDegrees}, {"ZONES", plainSurvey()["WINDOW"]}, {"OUTPUT", "memory:"}}))
            .number("SURVEYED"),
        0.25, 0.005);
}

TEST(Counts, WithoutEffortAreLeftOutAndNotCountedTwice)
{
    const Grid grid = Grid::over(kilometre, 100);
    const Outcome outcome =
        run("zonetotals", {{"COUNTS", rasterOf(grid, [](const Point &) { return 4; })},
                           {"EFFORT", rasterOf(grid, [](const Point &p) { return p.x < 500 ? 1 : 0; })},
                           {"ZONES", plainSurvey()["WINDOW"]},
                           {"OUTPUT", "memory:"}});
    EXPECT_THAT(outcome.warnings, HasSubstr("50 plots, with 200 points"));
    EXPECT_NEAR(outcome.number("TOTAL"), 400, 0.5);
}

TEST(Covariate, IsSavedWithTheModelWhichThenAsksForIt)
{
    const QVariantMap survey =
        with(withCovariate(rasterOf(Grid::over(kilometre, 20), height)),
             {{"CATEGORIES",
               QStringList{rasterOf(Grid::over(kilometre, 100), [](const Point &p) { return std::floor(p.x / 400); })}},
              {"MODEL", {}}});
    const auto outputs = [] {
        return QVariantMap{{"OUTPUT", scratch(".tif")},
                           {"OUTPUT_ERROR", scratch(".tif")},
                           {"OUTPUT_MODEL", scratch(".json")},
                           {"OUTPUT_HTML", scratch(".html")}};
    };
    const Outcome first = run("estimateintensity", with(survey, outputs()));
    EXPECT_THAT(contentOf(first.path("OUTPUT_HTML")).toStdString(), HasSubstr("class 2 against"));
    const QVariantMap saved{{"MODEL", first.path("OUTPUT_MODEL")}};
    const Outcome second = run("estimateintensity", with(with(survey, saved), outputs()));
    for (const char *output : {"OUTPUT", "OUTPUT_ERROR"})
        EXPECT_LT(largestDifference(readRaster(first.path(output)), readRaster(second.path(output))), 1e-2);
    EXPECT_THAT(run("estimateintensity", with(with(plainSurvey(), saved), outputs())).error,
                HasSubstr("Give the same ones"));
    EXPECT_EQ(run("crossvalidate", survey).error, "");
    EXPECT_GT(run("zonetotals", with(survey, {{"ZONES", layerOf({wktOf(kilometre.grown(15))})}, {"OUTPUT", "memory:"}}))
                  .number("STD_ERROR"),
              0);
}

TEST(EffortRaster, OfOneChangesNothingAndOfAHalfDoublesTheMap)
{
    const QVariantMap fitted = with(plainSurvey(), {{"MODEL", {}}});
    const Raster want = mapped("estimateintensity", fitted);
    for (const double effort : {1.0, 0.5}) {
        Raster got =
            mapped("estimateintensity", with(fitted, {{"EFFORT", rasterOf(Grid::over(kilometre.grown(77), 33),
                                                                          [=](const Point &) { return effort; })}}));
        got.assign([&](Index cell) { return effort * got[cell]; });
        EXPECT_LT(largestDifference(got, want), 1e-3 * want.largest());
    }
}

TEST(EffortRaster, StandsInForTheWindow)
{
    const QString effort = rasterOf(Grid::over(kilometre.grown(200), 100), [](const Point &p) {
        return !kilometre.contains(p) ? noData : std::fmod(p.x, 200) < 100 ? 1 : 0;
    });
    const Raster want =
        mapped("predictintensity", with(plainSurvey(), {{"WINDOW", layerOf(wktOf(bands(kilometre, 5)))}}));
    const Outcome outcome =
        run("predictintensity", with(plainSurvey(), {{"WINDOW", {}}, {"EFFORT", effort}, {"OUTPUT", scratch(".tif")}}));
    EXPECT_LT(largestDifference(readRaster(outcome.path()), want), 1e-5 * want.largest());
    EXPECT_THAT(outcome.warnings, HasSubstr("points lie where the effort"));
}

TEST(Counts, InARasterEqualTheSameCountsInSquarePlots)
{
    const QVariantMap raster{{"COUNTS", rasterOf(Grid::over(kilometre, 50), countAt)}};
    for (const double cell : {15.0, 50.0, 120.0}) {
        const Raster want = mapped("krigecounts", with(squarePlots(), {{"CELL_SIZE", cell}}));
        EXPECT_LT(largestDifference(mapped("krigecounts", with(raster, {{"CELL_SIZE", cell}})), want),
                  1e-4 * want.largest());
    }
}

TEST(Counts, HaveErrorsAReportTotalsAndCrossValidation)
{
    const Outcome map = run("krigecounts", with(squarePlots(), {{"OUTPUT", scratch(".tif")},
                                                                {"CELL_SIZE", 10},
                                                                {"OUTPUT_ERROR", scratch(".tif")},
                                                                {"OUTPUT_HTML", scratch(".html")}}));
    const Raster error = readRaster(map.path("OUTPUT_ERROR"));
    ASSERT_FALSE(error.empty());
    // The first of these lies in a plot that was not searched, and the second in one that was.
    EXPECT_GT(error(52, 47), error(52, 52));
    EXPECT_THAT(contentOf(map.path("OUTPUT_HTML")).toStdString(), HasSubstr("counted in 266 plots"));

    const Outcome totals =
        run("zonetotals", with(squarePlots(), {{"ZONES", layerOf({wktOf(Box{50, 0, 150, 50}), wktOf(kilometre)})},
                                               {"OUTPUT", scratch(".gpkg")}}));
    EXPECT_EQ(column(totals.path(), "total").at(0), countAt({75, 25}) + countAt({125, 25}));
    EXPECT_EQ(column(totals.path(), "std_error").at(0), 0);
    EXPECT_NEAR(totals.number("TOTAL"), totalCount(nests()), 3 * totals.number("STD_ERROR"));
    EXPECT_GT(run("crossvalidate", squarePlots()).number("LOG_SCORE"), 0.2);
}

} // namespace ppkrige::test
