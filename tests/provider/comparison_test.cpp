#include "files.h"
#include "tests/support/comparison_trials.h"

namespace ppkrige::test {
namespace {

const DrawnPair &outbreak()
{
    static const DrawnPair pair = draw({}, nearSource, 1);
    return pair;
}

QVariantMap caseControl()
{
    static const QVariantMap layers{{"INPUT", layerOf(wktOf(outbreak().cases.points))},
                                    {"CONTROLS", layerOf(wktOf(outbreak().controls.points))},
                                    {"WINDOW", layerOf({wktOf(county)})},
                                    {"CELL_SIZE", 100}};
    return layers;
}

Outcome compared(const QVariantMap &changes, const RunOptions &options = {})
{
    return run("comparepatterns", with(with(caseControl(), {{"OUTPUT", scratch(".tif")}}), changes), options);
}

double valueAt(const QString &path, const Point &place)
{
    const Raster values = readRaster(path);
    return values(values.grid().rowOf(origin.y + place.y), values.grid().colOf(origin.x + place.x));
}

QString layerOfPlots(const std::vector<Plot> &plots)
{
    QStringList shapes;
    QStringList counts;
    for (const Plot &plot : plots) {
        shapes << wktOf(plot.shape.bounds());
        counts << QString::number(plot.count, 'f', 6);
    }
    return layerOf(shapes, counts);
}

const DrawnPair &districts()
{
    static const DrawnPair pair = draw({"", 600, 0, ComparisonTrial::Controls::Districts}, nearSource, 1);
    return pair;
}

/// The same people as polygons and as pixels.
QVariantMap polygons()
{
    return {{"CONTROLS", {}}, {"POPULATION", layerOfPlots(districts().controls.plots)}, {"POPULATION_FIELD", "count"}};
}

QString pixels(const std::function<bool(const Point &)> &isInhabited = {})
{
    const Grid grid = Grid::over(county, 500);
    return rasterOf(grid, [&](const Point &p) {
        return isInhabited && !isInhabited(p)
                   ? 0
                   : districts().controls.plots[grid.rowOf(p.y) * grid.cols + grid.colOf(p.x)].count;
    });
}

} // namespace

TEST(ComparedAreas, LeaveOutSpecksOfACovariateThatHoldNoPoints)
{
    // The class that marks the source of the outbreak turns up in lone pixels too.
    const auto marked = [](const Point &p) {
        const bool isLone = std::fmod(p.x, 1000) < 50 && std::fmod(p.y, 1000) < 50;
        return isLone || nearSource(p) > 1.5 ? 2 : 1;
    };
    const Outcome outcome = compared({{"CATEGORIES", rasterOf(Grid::over(county, 50), marked)},
                                      {"CELL_SIZE", 50},
                                      {"OUTPUT_PROBABILITY", scratch(".tif")},
                                      {"OUTPUT_AREAS", scratch(".gpkg")}});
    ASSERT_EQ(outcome.error, "");
    EXPECT_GT(valueAt(outcome.path("OUTPUT_PROBABILITY"), {1025, 1025}), 0.95);
    const QString areas = outcome.path("OUTPUT_AREAS");
    const std::vector<double> sizes = column(areas, "area");
    ASSERT_FALSE(sizes.empty());
    for (std::size_t k = 0; k < sizes.size(); ++k)
        EXPECT_TRUE(sizes[k] > 0.01 * county.area() || column(areas, "cases")[k] + column(areas, "controls")[k] >= 1)
            << sizes[k];
}

TEST(ComparePatterns, MapsARaisedRiskWithItsLimitsAreasAndReport)
{
    const Outcome outcome = compared({{"OUTPUT_LOWER", scratch(".tif")},
                                      {"OUTPUT_UPPER", scratch(".tif")},
                                      {"OUTPUT_PROBABILITY", scratch(".tif")},
                                      {"OUTPUT_AREAS", scratch(".gpkg")},
                                      {"OUTPUT_HTML", scratch(".html")}},
                                     {infinity, true});
    ASSERT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_NEAR(outcome.number("RATIO"), outbreak().cases.count() / outbreak().controls.count(), 1e-9);
    EXPECT_LT(outcome.number("LOWER"), outcome.number("RATIO"));
    EXPECT_LE(outcome.number("P_VALUE"), 0.01);
    EXPECT_GT(valueAt(outcome.path("OUTPUT_LOWER"), source), 1);
    EXPECT_GT(valueAt(outcome.path("OUTPUT_UPPER"), source), valueAt(outcome.path(), source));
    EXPECT_GT(valueAt(outcome.path("OUTPUT_PROBABILITY"), source), 0.99);
    EXPECT_TRUE(std::is_sorted(outcome.progress.begin(), outcome.progress.end()));

    const Raster lower = readRaster(outcome.path("OUTPUT_LOWER"));
    const std::vector<double> ratios = column(outcome.path("OUTPUT_AREAS"), "ratio");
    const std::vector<double> areas = column(outcome.path("OUTPUT_AREAS"), "area");
    double higher = 0;
    for (std::size_t k = 0; k < areas.size(); ++k)
        higher += ratios[k] > 1 ? areas[k] : 0;
    const auto cells = std::count_if(lower.begin(), lower.end(), [](double limit) { return limit > 1; });
    EXPECT_NEAR(higher / (1e4 * static_cast<double>(cells)), 1, 0.05);
    EXPECT_THAT(outcome.styles["OUTPUT"].toStdString(),
                ::testing::AnyOf(HasSubstr("0.5 to 2"), HasSubstr("0.25 to 4")));
    EXPECT_THAT(outcome.styles["OUTPUT_AREAS"].toStdString(), HasSubstr("side"));
    const QByteArray report = contentOf(outcome.path("OUTPUT_HTML"));
    EXPECT_THAT(report.toStdString(), HasSubstr("The ratio differs between places"));
    EXPECT_EQ(report.count("<svg"), 6);
}

TEST(ComparePatterns, TwoFiltersOfOneLayerWithNoDifferenceGiveAFlatMapAndAPlainSentence)
{
    Random random(1);
    QStringList years;
    for (std::size_t k = 0; k < nests().size(); ++k)
        years << (random.uniform() < 0.4 ? "2025" : "2024");
    const QString layer = layerOf(wktOf(nests()), years);
    const Outcome outcome = compared({{"INPUT", layer + "|subset=count = '2025'"},
                                      {"CONTROLS", layer + "|subset=count = '2024'"},
                                      {"WINDOW", {}},
                                      {"RELATIVE", false},
                                      {"OUTPUT_AREAS", scratch(".shp")}});
    ASSERT_EQ(outcome.error + outcome.warnings, "");
    const double ratio = static_cast<double>(years.count("2025")) / static_cast<double>(years.count("2024"));
    const Raster map = readRaster(outcome.path());
    EXPECT_LT(largestDifference(map, Raster(map.grid(), ratio)), 1e-6);
    const auto fall = [](double value) { return std::to_string(std::lround(100 - 100 * value)); };
    EXPECT_THAT(outcome.path("VERDICT").toStdString(),
                ::testing::AllOf(HasSubstr("down " + fall(ratio) + " % (" + fall(outcome.number("UPPER")) + " to " +
                                           fall(outcome.number("LOWER")) + ")"),
                                 HasSubstr("no spatial difference"), HasSubstr("count = '2025'")));
}

TEST(ComparePatterns, LayersInOtherCoordinatesAndTablesGiveTheSameMap)
{
    const Outcome plain = compared({});
    const QString degrees = converted(caseControl()["CONTROLS"].toString(), ".gpkg", {"-t_srs", "EPSG:4326"});
    for (const QString &controls : {degrees, converted(degrees, ".csv", {"-lco", "GEOMETRY=AS_XY"})}) {
        const Outcome outcome = compared({{"CONTROLS", controls}, {"TABLE_CRS", "EPSG:4326"}});
        ASSERT_EQ(outcome.error + outcome.warnings, "");
        EXPECT_LT(largestDifference(readRaster(outcome.path()), readRaster(plain.path())), 0.01);
    }
}

TEST(ComparePatterns, APopulationGivesOneMapAsPolygonsAsPixelsAndWithItsCasesCounted)
{
    const QString cases = layerOf(wktOf(districts().cases.points));
    const Outcome first = compared(with(polygons(), {{"INPUT", cases}, {"OUTPUT_HTML", scratch(".html")}}));
    ASSERT_EQ(first.error + first.warnings, "");
    EXPECT_NEAR(first.number("RATIO"), districts().cases.count() / 1e5, 1e-8);
    EXPECT_GT(valueAt(first.path(), source), 2);

    std::vector<Window> shapes;
    for (const Plot &plot : districts().controls.plots)
        shapes.push_back(plot.shape);
    const QString counted = layerOfPlots(countedIn(shapes, districts().cases.points).plots);
    const QVariantMap raster{{"CONTROLS", {}}, {"POPULATION_RASTER", pixels()}, {"WINDOW", {}}, {"INPUT", cases}};
    const QVariantMap inPlots{{"INPUT", counted}, {"COUNT_FIELD", "count"}, {"WINDOW", {}}};
    EXPECT_LT(largestDifference(readRaster(compared(raster).path()), readRaster(first.path())), 0.01);
    const Outcome second = compared(with(polygons(), inPlots));
    ASSERT_EQ(second.error + second.warnings, "");
    EXPECT_LT(largestDifference(readRaster(compared(with(raster, inPlots)).path()), readRaster(second.path())), 0.01);
    // Counts do not show that their cases came singly, so they are trusted a little less.
    EXPECT_NEAR(second.number("RATIO"), first.number("RATIO"), 1e-9);
    EXPECT_NEAR(valueAt(second.path(), source) / valueAt(first.path(), source), 0.95, 0.05);
}

TEST(ComparePatterns, AWindowTakesItsShareOfThePeopleThatItCuts)
{
    const PointPattern &all = districts().cases.points;
    const Box west{0, 0, 2750, 6000};
    double people = 0;
    for (const Plot &plot : districts().controls.plots)
        people += plot.count * plot.shape.clipped(west).area() / plot.shape.area();
    const PointPattern within = pointsWithin(all, Window(west));
    const QVariantMap cases = with(polygons(), {{"INPUT", layerOf(wktOf(within))}});
    EXPECT_NEAR(compared(with(cases, {{"WINDOW", layerOf({wktOf(west)})}})).number("RATIO"),
                totalCount(within) / people, 1e-8);
    EXPECT_THAT(compared(with(cases, {{"WINDOW", {}}})).warnings,
                HasSubstr("of the people live beyond the outermost cases"));
}

TEST(ComparePatterns, CasesWhereNobodyLivesAreCountedInAWarning)
{
    const PointPattern &cases = outbreak().cases.points;
    const auto lost = std::count_if(cases.begin(), cases.end(), [](const Point &p) { return p.y < 500; });
    const Outcome outcome =
        compared({{"CONTROLS", {}}, {"POPULATION_RASTER", pixels([](const Point &p) { return p.y > 500; })}});
    EXPECT_THAT(outcome.warnings, HasSubstr(std::to_string(lost) + " of the " + std::to_string(cases.size()) +
                                            " cases lie where the population is zero"));
}

TEST(ComparePatterns, EachSurveyHasItsOwnGroundCountsAndEffort)
{
    const PointPattern west = pointsWithin(outbreak().cases.points, Window(Box{0, 0, 4000, 6000}));
    const Box shared{1000, 0, 4000, 6000};
    const Box east{1000, 0, 6000, 6000};
    const PointPattern earlier = pointsWithin(outbreak().controls.points, Window(east));
    const Outcome outcome =
        compared({{"INPUT", layerOf(wktOf(west))},
                  {"WINDOW", layerOf({wktOf(Box{0, 0, 4000, 6000})}, {"2"})},
                  {"CONTROLS", layerOf(wktOf(earlier),
                                       QString(static_cast<int>(earlier.size()), '3').split("", Qt::SkipEmptyParts))},
                  {"CONTROL_COUNT_FIELD", "count"},
                  {"CONTROL_WINDOW", layerOf({wktOf(east)}, {"5"})},
                  {"EFFORT_FIELD", "count"}});
    ASSERT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_NEAR(outcome.number("RATIO"),
                totalCount(pointsWithin(west, Window(shared))) / 2 /
                    (3 * totalCount(pointsWithin(earlier, Window(shared))) / 5),
                1e-6);
    EXPECT_FALSE(std::isnan(readRaster(outcome.path()).sum()));
    EXPECT_EQ(readRaster(outcome.path()).cols(), 60);
}

TEST(ComparePatterns, OnePatternThatIsRoundedMeetsTheOtherInItsSquares)
{
    const DrawnPair pair = draw(
        {}, [](const Point &) { return 1.0; }, 3);
    PointPattern rounded = pair.cases.points;
    for (Point &point : rounded)
        point = {500 * std::floor(point.x / 500) + 250, 500 * std::floor(point.y / 500) + 250};
    const Outcome outcome =
        compared({{"INPUT", layerOf(wktOf(rounded))}, {"CONTROLS", layerOf(wktOf(pair.controls.points))}});
    EXPECT_THAT(outcome.warnings, HasSubstr("look rounded"));
    EXPECT_THAT(outcome.log, HasSubstr("the map is flat"));
    EXPECT_NEAR(outcome.number("RATIO"), pair.cases.count() / pair.controls.count(), 1e-6);
}

TEST(ComparePatterns, EffectsAreGivenAsRatios)
{
    const QString distance =
        rasterOf(Grid::over(county, 50), [](const Point &p) { return distanceBetween(p, source); });
    const Outcome straight = compared({{"COVARIATES", distance}});
    EXPECT_THAT(straight.log,
                ::testing::ContainsRegex("for each 1000 more: the ratio is 0[.][5-8][0-9]? times as high"));
    const Outcome curved = compared({{"COVARIATES", distance}, {"EFFECTS", 1}, {"OUTPUT_HTML", scratch(".html")}});
    EXPECT_THAT(contentOf(curved.path("OUTPUT_HTML")).toStdString(), HasSubstr("Factor on the ratio"));
    EXPECT_NEAR(valueAt(curved.path(), source) / valueAt(curved.path(), {5000, 1000}), 4, 1.5);
}

TEST(ComparePatterns, RefusesWhatCannotBeComparedWithTheCure)
{
    const auto errorOf = [](const QVariantMap &changes) { return compared(changes).error; };
    EXPECT_THAT(errorOf({{"CONTROLS", {}}}), HasSubstr("exactly one thing to compare with"));
    EXPECT_THAT(errorOf({{"POPULATION_RASTER", pixels()}}), HasSubstr("exactly one thing to compare with"));
    EXPECT_THAT(errorOf(with(polygons(), {{"POPULATION_FIELD", {}}})), HasSubstr("needs POPULATION_FIELD"));
    EXPECT_THAT(errorOf({{"THRESHOLD", 0}}), HasSubstr("must be above zero"));
    const QString far = layerOf({"POINT(" + at(20500, 500) + ")", "POINT(" + at(20600, 700) + ")"});
    EXPECT_THAT(errorOf({{"CONTROLS", far}}),
                ::testing::AllOf(HasSubstr("CONTROLS"), HasSubstr("outside the surveyed area")));
    EXPECT_THAT(errorOf({{"CONTROLS", far}, {"CONTROL_WINDOW", layerOf({wktOf(Box{20000, 0, 21000, 1000})})}}),
                HasSubstr("14000 m lie between them"));
}

TEST(ComparePatterns, QuestionsWhatIsProbablyAMistake)
{
    EXPECT_THAT(compared({{"CONTROLS", caseControl()["INPUT"]}}).warnings, HasSubstr("the very same"));
    const QString west = layerOf(wktOf(pointsWithin(outbreak().cases.points, Window(Box{0, 0, 3000, 6000}))));
    EXPECT_THAT(compared({{"INPUT", west}, {"WINDOW", {}}}).warnings, HasSubstr("give WINDOW and CONTROL_WINDOW"));
    const QVariantMap rates = with(polygons(), {{"RELATIVE", false}});
    EXPECT_THAT(compared(rates).log, HasSubstr("left at 1, which is taken as the overall rate"));
    EXPECT_THAT(compared(with(rates, {{"THRESHOLD", 2}})).warnings, HasSubstr("Give a rate as the THRESHOLD"));
}

} // namespace ppkrige::test
