#include "core/predictors/predictor.h"
#include "dense.h"
#include "tests/support/survey_trials.h"

namespace ppkrige::test {
namespace {

Survey withCounts(Survey survey, const std::function<double()> &count)
{
    for (CountedPoint &point : survey.points)
        point.count = count();
    return survey;
}

} // namespace

TEST(Groups, GiveTheMapAndTheErrorsOfDenseAlgebra)
{
    const Grid grid = Grid::over(kilometre, 25);
    Random random(1);
    const Survey survey = withCounts(simulated(chequerboard(kilometre, 7), paperProcess, 1),
                                     [&] { return 1 + static_cast<double>(random.poisson(3)); });
    ModelOptions model = given(paperModel());
    DenseOptions options;
    options.dispersion = model.dispersion = 4.75;
    Window unseen(Box{100, 100, 600, 500});
    unseen.remove(survey.window.clipped(unseen.bounds()));
    options.sums.push_back(coverage(unseen, grid));
    const DenseSolution want = solveDensely(bin(survey, grid), bruteForceAverages(*paperModel(), grid), options);

    MapOptions wanted;
    wanted.wantError = true;
    const IntensityMap map = mapOf(survey, model, grid.cell, wanted);
    EXPECT_LT(largestDifference(map.intensity, want.intensity), 1e-3 * map.mean);
    for (Index cell = 0; cell < grid.size(); ++cell)
        ASSERT_NEAR(map.error[cell] / std::sqrt(want.squaredError[cell]), 1, 0.05);
    const SurveyModel fitted = fitSurvey(survey, model);
    const CountForecast zone =
        predictorOf(Observed(survey), fitted)->forecaster(grid, infinity, {})->forecastVisit(options.sums[0], {}, {});
    EXPECT_NEAR((zone.variance - 4.75 * zone.mean) / want.squaredErrorOfSums[0], 1, 0.1);
}

TEST(Groups, OfOneSizeOrWeightOnlyScaleTheMapAndTheTotals)
{
    const Survey single = simulated(chequerboard(kilometre, 6), paperProcess, 2);
    const Raster map = mapOf(single, {}, 20).intensity;
    const ZoneTotal total = zoneTotals(single, fitSurvey(single, {}), {zoneOf(kilometre, single)}).at(0);
    for (const double size : {2.0, 0.001, 1e9}) {
        const Survey groups = withCounts(single, [&] { return size; });
        const SurveyModel fitted = fitSurvey(groups, {});
        EXPECT_NEAR(fitted.dispersion / size, 1, 1e-9);
        Raster scaled = mapOf(groups, {}, 20).intensity;
        scaled.assign([&](Index cell) { return scaled[cell] / size; });
        EXPECT_LT(largestDifference(scaled, map), 1e-3 * map.largest()) << size;
        const ZoneTotal more = zoneTotals(groups, fitted, {zoneOf(kilometre, groups)}).at(0);
        EXPECT_NEAR(more.standardError / size / total.standardError, 1, 0.01) << size;
        EXPECT_NEAR(more.interval.upper / size / total.interval.upper, 1, 0.01) << size;
    }
}

TEST(Groups, AtRandomAreNeitherMappedNorReportedAsClusters)
{
    int finds = 0;
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
        Random random(seed);
        const Survey survey = withCounts(simulated(Window(kilometre), {Process::Poisson, 3e-4}, seed),
                                         [&] { return std::ceil(std::exp(random.normal())); });
        const SurveyModel fitted = fitSurvey(survey, {});
        TableOptions options;
        options.simulations = 39;
        finds +=
            !fitted.model->flat() || tabulateCorrelation(survey, fitted, options).tendency != Tendency::Random ? 1 : 0;
    }
    EXPECT_LE(finds, 1);
}

TEST(Groups, OfABillionNeedNoSimulationOfEachIndividual)
{
    Survey survey = onHills(300, 1);
    survey.points[0].count = 1e9;
    const SurveyModel fitted = fitSurvey(survey, {});
    EXPECT_NEAR(fitted.dispersion, 1e9, 1e3);
    TableOptions options;
    options.simulations = 3;
    EXPECT_EQ(tabulateCorrelation(survey, fitted, options).upper.size(), 100U);
}

TEST(Groups, InPlotsShowInTheDispersionHoweverLargeTheCounts)
{
    const Raster truth = trueIntensity(Pattern::SmoothTrend, 1);
    for (const double groups : {1e3, 1e5}) {
        std::vector<double> found;
        for (std::uint64_t seed = 0; seed < 5; ++seed) {
            Random random(seed);
            std::vector<Plot> plots;
            for (const Window &shape : plotsOf(Design::StaggeredGrid, 0.1, 1)) {
                const double relative = dot(truth, coverage(shape, truth.grid())) / shape.area();
                plots.push_back({shape, 6 * static_cast<double>(random.poisson(groups / 400 * relative))});
            }
            found.push_back(fitSurvey(Survey(plots), {}).dispersion);
        }
        EXPECT_NEAR(mean(found), 6, 1) << groups;
    }
}

TEST(Groups, TwoLargeOnesSideBySideAreNoHotspot)
{
    Random random(1);
    std::vector<Plot> plots;
    for (const Window &shape : plotsOf(Design::SquareGrid, 0.5, 1))
        plots.push_back({shape, static_cast<double>(random.poisson(0.3))});
    plots[210].count = plots[211].count = 40;
    const SurveyModel fitted = fitSurvey(Survey(plots), {});
    EXPECT_TRUE(fitted.model->flat());
    EXPECT_GT(fitted.dispersion, 10);
}

TEST(Places, AreSuspiciousOnlyIfFarAboveAllOthers)
{
    int alarms = 0;
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        Random random(seed);
        PointPattern flocks;
        while (flocks.size() < 300)
            flocks.push_back({random.within(kilometre), std::ceil(std::exp(0.5 + random.normal()))});
        alarms += suspiciousPlaces(flocks).empty() ? 0 : 1;
    }
    EXPECT_LE(alarms, 6);
    PointPattern cases = onHills(800, 1).points;
    cases.insert(cases.end(), 30, {{5, 5}});
    cases.insert(cases.end(), 20, {{7, 7}});
    const PointPattern suspects = suspiciousPlaces(placesOf(cases));
    ASSERT_EQ(suspects.size(), 2U);
    EXPECT_EQ(suspects[0].count, 30);
    for (int pile = 0; pile < 6; ++pile)
        cases.insert(cases.end(), 25, {{9.0 + pile, 9}});
    EXPECT_EQ(suspiciousPlaces(placesOf(cases)).size(), 8U);
}

TEST(Places, OfManyPointsAreEachListedOnceInOrder)
{
    Random random(1);
    for (const Index columns : {1, 300}) {
        PointPattern points;
        std::map<std::pair<double, double>, double> want;
        for (int k = 0; k < 20000; ++k) {
            points.push_back({{static_cast<double>(random.below(columns)), static_cast<double>(random.below(50))}});
            ++want[{points.back().x, points.back().y}];
        }
        const PointPattern places = placesOf(points);
        EXPECT_TRUE(std::equal(places.begin(), places.end(), want.begin(), want.end(),
                               [](const auto &got, const auto &place) {
                                   return std::pair{got.x, got.y} == place.first && got.count == place.second;
                               }))
            << columns;
    }
}

TEST(Observed, CountsAtCentresArePlotsForTheFitAndLoseTheirHiddenPointsForTheTable)
{
    Survey survey = countedIn(scatteredSquares(kilometre, 40, 30, 1), {});
    for (const Plot &plot : std::exchange(survey.plots, {}))
        survey.points.push_back({plot.shape.bounds().centre(), 3});
    const Observed observed(survey);
    EXPECT_FALSE(observed.isLocated() || observed.inPlots() || observed.placesAreGroups());

    const Grid grid = Grid::over(kilometre, 100);
    const Observed seen =
        observed.within(Raster::of(grid, [&](Index cell) { return grid.centre(cell).x < 500 ? 1 : 0; }));
    const auto inWest =
        std::count_if(survey.points.begin(), survey.points.end(), [](const Point &p) { return p.x < 500; });
    EXPECT_LT(inWest, 40);
    EXPECT_EQ(length(seen.survey().points), inWest);
    EXPECT_EQ(length(seen.places()), inWest);
    EXPECT_EQ(seen.units().plots.size(), 40U);
    EXPECT_EQ(seen.units().count(), 120);
}

} // namespace ppkrige::test
