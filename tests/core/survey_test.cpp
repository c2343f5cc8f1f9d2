#include "core/observations/survey_checks.h"
#include "core/survey/grid_size.h"
#include "core/survey/neighbours.h"
#include "tests/support/fixtures.h"

namespace ppkrige::test {

TEST(Exposure, SumsToThePolygonsArea)
{
    for (int seed = 0; seed < 50; ++seed) {
        Random random(seed);
        const Point centre{5e5, 5.3e6};
        const Ring outline = blob(centre, 200, 400, random);
        const Ring hole = blob(centre, 20, 150, random);
        const auto fan = [&](const Ring &ring) {
            double area = 0;
            for (std::size_t k = 0; k < ring.size(); ++k) {
                const Point &next = ring[(k + 1) % ring.size()];
                area += std::hypot(ring[k].x - centre.x, ring[k].y - centre.y) *
                        std::hypot(next.x - centre.x, next.y - centre.y) / 2;
            }
            return area * std::sin(2 * pi / static_cast<double>(ring.size()));
        };
        const Window window({{outline, {hole}}});
        const Raster area = coverage(window, Grid::over(window.bounds(), 3 + 100 * random.uniform()));
        EXPECT_NEAR(area.sum() / (fan(outline) - fan(hole)), 1, 1e-8);
        EXPECT_LE(area.largest(), area.grid().cellArea());
    }
}

TEST(Exposure, IsEachCellsClippedAreaAlsoWhereTheGridCutsTheWindow)
{
    const Window window = raggedWindow(3);
    const Grid grid = Grid::over({210, 130, 905, 777}, 37);
    const Raster area = coverage(window, grid);
    for (Index row = 0; row < grid.rows; ++row)
        for (Index col = 0; col < grid.cols; ++col)
            EXPECT_NEAR(area(row, col), window.clipped(grid.part({row, col, 1, 1}).bounds()).area(), 1e-3);
}

TEST(Exposure, IsExactlyZeroBesideAnEdgeOnAGridLine)
{
    const Box box{5e5, 5.3e6, 5e5 + 1000, 5.3e6 + 1000};
    const Raster area = coverage(bands(box, 12), Grid::over(box, 1000.0 / 96));
    EXPECT_EQ(std::count(area.begin(), area.end(), 0.0), 96 * 48);
}

TEST(Binning, KeepsPointsOnTheWindowsEdgeInCellsThatWereSearched)
{
    const Window window = bands(kilometre, 5);
    const Survey survey(pointsWithin({{{100, 500}}, {{0, 0}}, {{300, 1000}, 3}, {{150, 500}}}, window), window);
    const Observations binned = bin(survey, Grid::over(kilometre, 50));
    EXPECT_EQ(binned.counts.sum(), 5);
    EXPECT_EQ(dot(binned.counts, binned.exposure.cells), 5 * 2500);
}

TEST(Locator, HasTheSameEdgeHoweverLargeTheRestOfTheWindow)
{
    Window window(Box{0, 0, 10, 10});
    window.add(Window(Box{100, 0, 1e5, 1e5}));
    EXPECT_EQ(Locator(window).locate({10.001, 5}), Location::Outside);
    EXPECT_EQ(Locator(window).locate({10, 5}), Location::OnEdge);
    EXPECT_EQ(pointsWithin({{{10.001, 5}}}, window, 0.01).at(0).x, 10);
}

TEST(Locator, AgreesWithTheExposureOfTinyCells)
{
    const Window window = raggedWindow(1);
    const Locator locator(window);
    const Raster area = coverage(window, Grid::over(kilometre, 4));
    for (Index cell = 0; cell < area.size(); ++cell)
        if (area[cell] == 0 || area[cell] == 16) {
            ASSERT_EQ(locator.contains(area.grid().centre(cell / 250, cell % 250)), area[cell] > 0);
        }
}

TEST(Grid, HasNoExtraColumnWhenTheCellDividesTheSide)
{
    const Grid grid = Grid::over({0, 0, 0.3 * 7, 1}, 0.3);
    EXPECT_EQ(grid.cols, 7);
    EXPECT_EQ(grid.rows, 4);
}

TEST(Grid, AnAbsurdCellSizeIsRefusedWithOneThatFits)
{
    EXPECT_THAT(refusal([] { requireAffordable(Grid::over(kilometre, 0.001), 80, 8e9); }),
                HasSubstr("1e+12 cells, which would need about 80 TB, and 8 GB is free. Use 0.2 m or more"));
    EXPECT_THAT(refusal([] { requireAffordable(Grid::over(kilometre, 1e-300), 80, infinity); }),
                HasSubstr("cell size"));
    EXPECT_THAT(refusal([] { Grid::over(kilometre, 1e9); }), HasSubstr("dwarfs"));
    EXPECT_THAT(refusal([] { Grid::over(kilometre, -1); }), HasSubstr("positive"));
}

TEST(Hull, EstimatesTheAreaOfAConvexWindow)
{
    std::vector<double> areas(40);
    for (int seed = 0; seed < 40; ++seed)
        areas[seed] = ripleyRassonHull(simulate(Window(kilometre), {Process::Poisson, 1e-4}, seed).points).area();
    EXPECT_NEAR(mean(areas), 1e6, 2e4);
}

TEST(Hull, IsTheSameIfEachPointIsRecordedTwice)
{
    for (int seed = 0; seed < 20; ++seed) {
        const PointPattern points = simulate(Window(kilometre), {Process::Poisson, 5e-5}, seed).points;
        const Ring once(points.begin(), points.end());
        Ring twice = once;
        twice.insert(twice.end(), once.begin(), once.end());
        EXPECT_EQ(convexHull(twice).size(), convexHull(once).size());
    }
}

TEST(Hull, WarnsOfAStrayPointAndRefusesALine)
{
    PointPattern points = simulate(Window(kilometre), {Process::Poisson, 1e-4}, 1).points;
    Log log;
    ripleyRassonHull(points, Progress(log));
    EXPECT_EQ(log.warnings, "");
    points.push_back({{20000, 0}});
    ripleyRassonHull(points, Progress(log));
    EXPECT_THAT(log.warnings, HasSubstr("stray"));
    EXPECT_THAT(refusal([] { ripleyRassonHull({{{0, 0}}, {{1, 1}}, {{2, 2}}}); }), HasSubstr("one line"));
}

TEST(Distance, ToASquareIsEuclidean)
{
    const Raster distance = distanceTo(Window(Box{0, 0, 200, 200}), Grid::over(kilometre, 10));
    EXPECT_EQ(distance(95, 5), 0);
    EXPECT_NEAR(distance(39, 50), std::hypot(305, 405), 10);
}

TEST(MissingZeros, AreBoundedFromBelowAndSeldomSuspectedOfAWholeSurvey)
{
    Random random(1);
    const auto counted = [&](int plots, double mean) {
        std::vector<Plot> all(plots);
        for (Plot &plot : all)
            plot.count = static_cast<double>(random.poisson(mean));
        return all;
    };
    std::vector<Plot> plots = counted(5000, 0.5);
    EXPECT_EQ(missingZeros(plots), 0);
    plots.erase(std::remove_if(plots.begin(), plots.end(), [](const Plot &plot) { return plot.count == 0; }),
                plots.end());
    EXPECT_NEAR(missingZeros(plots) / (5000 * std::exp(-0.5)), 1, 0.15);
    int suspected = 0;
    for (int survey = 0; survey < 2000; ++survey)
        suspected += missingZeros(counted(10 + survey % 60, 1 + 5 * random.uniform())) > 0 ? 1 : 0;
    EXPECT_LE(suspected, 20);
}

} // namespace ppkrige::test
