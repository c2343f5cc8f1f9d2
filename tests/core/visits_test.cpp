#include "dense.h"
#include "tests/support/fixtures.h"

namespace ppkrige::test {

TEST(SummedEffort, GivesEachCellItsExactExposure)
{
    const std::vector<WeightedWindow> searches{{Window(Box{0, 0, 630, 1000}), 2},
                                               {Window(Box{410, 0, 890, 1000}), 0.5}};
    Survey survey({}, Window(Box{0, 0, 890, 1000}));
    survey.effort = summedEffort(searches, survey.window);
    const Grid grid = Grid::over(kilometre, 100);
    const Raster exposure = bin(survey, grid, Ground(survey, {}, grid).weight()).exposure.cells;
    for (const auto &[col, want] : {std::pair{0, 2.0}, {4, 2.45}, {5, 2.5}, {6, 1.1}, {8, 0.45}, {9, 0.0}})
        EXPECT_NEAR(exposure(3, col), want * 1e4, 1e-6) << col;
}

TEST(Visits, ToPlotsThatOverlapGiveTheMapOfDenseAlgebra)
{
    Random random(1);
    std::vector<Plot> plots;
    while (plots.size() < 60) {
        const Point corner = random.within({0, 0, 850, 850});
        const double effort = 0.5 + 3 * random.uniform();
        plots.push_back({Window(Box{corner.x, corner.y, corner.x + 120, corner.y + 90}),
                         static_cast<double>(random.poisson(effort * corner.x / 50)), effort});
    }
    const Survey survey(plots);
    const Grid grid = Grid::over(kilometre, 40);
    const Observations binned = bin(survey, grid);
    EXPECT_NEAR(binned.exposure.cells.sum(), survey.searchedArea(), 1e-3);
    const IntensityMap map = mapOf(survey, given(paperModel()), grid.cell);
    EXPECT_LT(largestDifference(map.intensity, solveDensely(binned, bruteForceAverages(*paperModel(), grid)).intensity),
              2e-3 * map.mean);
}

TEST(Visits, GiveTheTotalToExpectAtOne)
{
    Survey survey = simulated(Window(kilometre), {Process::Poisson, 1e-3}, 1);
    survey.effort = fieldOf([](const Point &) { return 4; });
    const SurveyModel flat = fitSurvey(survey, given(std::make_shared<MixtureModel>()));
    const ZoneTotal total = zoneTotals(survey, flat, {zoneOf(kilometre, survey)}).at(0);
    EXPECT_EQ(total.observed, survey.count());
    EXPECT_NEAR(total.total, survey.count() / 4, 0.01);
    // A new visit's chance, and the error of the mean of four.
    EXPECT_NEAR(total.standardError, std::sqrt(survey.count() / 4 + survey.count() / 16), 0.01);
}

TEST(Visits, ToClustersAddNothingForTheEmptyGroundBetween)
{
    Survey survey = simulated(Window(kilometre), {Process::Thomas, 1e-3, 15, 80}, 1);
    survey.effort = fieldOf([](const Point &) { return 2; });
    const ZoneTotal total = zoneTotals(survey, fitSurvey(survey, {}), {zoneOf(kilometre, survey)}).at(0);
    EXPECT_NEAR(total.total / (survey.count() / 2), 1, 0.002);
}

TEST(Detection, InEachPlotAddsThePointsThatWereMissed)
{
    const Survey survey({{Window(Box{0, 0, 500, 1000}), 100, 0.25}, {Window(Box{500, 0, 1000, 1000}), 300, 0.75}});
    const SurveyModel flat = fitSurvey(survey, given(std::make_shared<MixtureModel>()));
    const Window &left = survey.plots[0].shape;
    EXPECT_NEAR(zoneTotals(survey, flat, {{left, left, {0}}}).at(0).total, 400, 0.01);
}

} // namespace ppkrige::test
