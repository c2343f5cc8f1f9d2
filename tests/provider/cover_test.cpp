#include "files.h"
#include "provider/input/survey/outline.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

namespace ppkrige::test {
namespace {

double outlinedArea(const Window &window, bool areTracks = false)
{
    const Area outline = outlineOfSurvey({&window}, areTracks, {});
    EXPECT_NEAR(outline.within(Area::ofSeparate({geometryOf(window)}), {}).size() / window.area(), 1, 1e-6);
    return outline.size();
}

/// The kilometre square without its north-eastern quarter.
bool isInTheL(const Point &p) { return p.x < 500 || p.y < 500; }

/// Squares that fill this share of the side of each cell of a grid, where `keeps` their middles.
Window squaresOn(const Grid &grid, double share, const std::function<bool(const Point &)> &keeps)
{
    Window squares;
    for (Index cell = 0; cell < grid.size(); ++cell)
        if (const Point middle = grid.centre(cell / grid.cols, cell % grid.cols); keeps(middle))
            squares.add(Window(Box{middle.x, middle.y, middle.x, middle.y}.grown(share * grid.cell / 2)));
    return squares;
}

double mappedArea(const Raster &map)
{
    return map.grid().cellArea() *
           static_cast<double>(std::count_if(map.begin(), map.end(), [](double value) { return value >= 0; }));
}

} // namespace

TEST(Outline, OfDistrictsIsTheirShoreWithAnyHoleOrCrackFilled)
{
    const auto hasGround = [](const Point &p) { return isInTheL(p) && !Box{100, 100, 300, 300}.contains(p); };
    for (const double share : {1.0, 0.9999})
        EXPECT_NEAR(outlinedArea(squaresOn(Grid::over(kilometre, 100), share, hasGround)), 7.5e5, 500);
    Window cracked(Box{0, 0, 1000, 500});
    cracked.add(Window(Box{0, 500.01, 500, 1000}));
    const Window none;
    EXPECT_NEAR(outlineOfSurvey({&cracked, &none}, false, {}).size(), 7.5e5, 500);
    Window withIsland = squaresOn(Grid::over(kilometre, 100), 1, isInTheL);
    withIsland.add(Window(Box{900, 900, 1000, 1000}));
    EXPECT_NEAR(outlinedArea(withIsland), 7.6e5, 500);
    // Too many to join.
    EXPECT_NEAR(outlinedArea(squaresOn(Grid::over(kilometre, 5), 1, hasGround)), 7.5e5, 5000);
}

TEST(Outline, OfSamplesSpansTheirGapsButNotAWideBayOrTheWayToAnotherSite)
{
    EXPECT_NEAR(outlinedArea(bands(kilometre, 2)), 7.5e5, 1);
    EXPECT_GT(outlinedArea(chequerboard(kilometre, 4)), 9.3e5);
    // Between the L itself and its convex hull.
    EXPECT_NEAR(outlinedArea(squaresOn(Grid::over(kilometre, 50), 0.1, isInTheL)), 7.1e5, 0.4e5);
    const auto atEitherEnd = [](const Point &p) { return p.x < 1000 || p.x > 19000; };
    EXPECT_NEAR(outlinedArea(squaresOn(Grid::over({0, 0, 20000, 1000}, 200), 0.1, atEitherEnd)), 2 * square(820), 4e4);
    const auto anywhere = [](const Point &) { return true; };
    EXPECT_NEAR(outlinedArea(squaresOn(Grid::over({0, 0, 15000, 500}, 500), 0.02, anywhere)), 14510 * 10, 1);
    EXPECT_NEAR(outlinedArea(squaresOn(Grid::over(kilometre, 20), 0.1, anywhere)), square(982), 5000);
    const Window hairpin({{{{0, 0}, {1000, 0}, {1000, 500}, {0, 500}, {0, 490}, {990, 490}, {990, 10}, {0, 10}}, {}}});
    EXPECT_NEAR(outlinedArea(hairpin, true), 5e5, 1);
    EXPECT_NEAR(outlinedArea(hairpin, false), hairpin.area(), 1);
}

TEST(Cover, KeepsEveryMapToTheDistrictsInADialogAndToTheirRectangleInAScript)
{
    const QStringList districts = wktOf(squaresOn(Grid::over(kilometre, 100), 1, isInTheL));
    QStringList counts;
    for (int k = 0; k < districts.size(); ++k)
        counts << QString::number(20 + k * k % 31);
    const QString plots = layerOf(districts, counts);
    // The last was not searched, and is still part of the study.
    counts.back() = "";
    const std::map<std::string, QVariantMap> surveys{
        {"predictintensity", with(plainSurvey(), {{"WINDOW", plots}, {"EXCLUDE", layerOf({districts.back()})}})},
        {"krigecounts", {{"INPUT", layerOf(districts, counts)}, {"COUNT_FIELD", "count"}}},
        {"comparepatterns", {{"INPUT", plainSurvey()["INPUT"]}, {"POPULATION", plots}, {"POPULATION_FIELD", "count"}}}};
    for (const auto &[id, survey] : surveys) {
        const auto areaUnder = [&, &id = id, &survey = survey](const QVariant &cover) {
            return mappedArea(readRaster(
                run(id.c_str(), with(survey, {{"CELL_SIZE", 20}, {"COVER", cover}, {"OUTPUT", scratch(".tif")}}))
                    .path()));
        };
        const QgsProcessingAlgorithm &found =
            *QgsApplication::processingRegistry()->algorithmById(QString::fromStdString("ppkrige:" + id));
        EXPECT_EQ(areaUnder({}), 1e6) << id;
        EXPECT_EQ(areaUnder(found.parameterDefinition("COVER")->defaultValueForGui()), 7.5e5) << id;
    }
    const Outcome hot =
        run("hotspots", with(surveys.at("predictintensity"),
                             {{"COVER", 1}, {"OUTPUT", scratch(".gpkg")}, {"OUTPUT_INTENSITY", scratch(".tif")}}));
    EXPECT_EQ(mappedArea(readRaster(hot.path("OUTPUT_INTENSITY"))), 7.5e5);
}

TEST(Cover, YieldsToARegionAndSaysHowMuchWasNotSearched)
{
    const QVariantMap survey = with(
        plainSurvey(), {{"WINDOW", layerOf(wktOf(bands(kilometre, 2)))}, {"COVER", 1}, {"OUTPUT", scratch(".tif")}});
    EXPECT_THAT(run("predictintensity", survey).log, HasSubstr("covers 75 ha, of which 33 % was not searched"));
    EXPECT_THAT(run("predictintensity", with(survey, {{"REGION", layerOf({wktOf(kilometre)})}})).log,
                HasSubstr("covers 1 km², of which 50 % was not searched"));
}

} // namespace ppkrige::test
