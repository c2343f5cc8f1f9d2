// Written against version 1.1. It includes each header that 1.1 installs, and uses something that each declares.

#include <ppkrige/comparison/area_contrast.h>
#include <ppkrige/comparison/noise.h>
#include <ppkrige/comparison/pairing.h>
#include <ppkrige/comparison/ratio_map.h>
#include <ppkrige/comparison/ratio_model.h>
#include <ppkrige/correlation/families.h>
#include <ppkrige/correlation/fit.h>
#include <ppkrige/correlation/model.h>
#include <ppkrige/correlation/pair_correlation.h>
#include <ppkrige/distance/abundance.h>
#include <ppkrige/distance/conventional.h>
#include <ppkrige/distance/detection/detection_fit.h>
#include <ppkrige/distance/detection/detection_function.h>
#include <ppkrige/distance/distance_survey.h>
#include <ppkrige/distance/transects.h>
#include <ppkrige/hotspots/hotspots.h>
#include <ppkrige/kriging/kernel.h>
#include <ppkrige/kriging/kriging.h>
#include <ppkrige/kriging/prior.h>
#include <ppkrige/kriging/solver.h>
#include <ppkrige/kriging/uncertainty.h>
#include <ppkrige/loggaussian/latent_model.h>
#include <ppkrige/mapping/correlation_table.h>
#include <ppkrige/mapping/count_forecast.h>
#include <ppkrige/mapping/ground.h>
#include <ppkrige/mapping/intensity_map.h>
#include <ppkrige/mapping/survey_model.h>
#include <ppkrige/mesh/bandwidth.h>
#include <ppkrige/mesh/optimal_mesh.h>
#include <ppkrige/ppkrige.h>
#include <ppkrige/simulation/simulate.h>
#include <ppkrige/support/errors.h>
#include <ppkrige/support/numbers.h>
#include <ppkrige/support/parallel.h>
#include <ppkrige/support/progress.h>
#include <ppkrige/survey/coverage.h>
#include <ppkrige/survey/geometry.h>
#include <ppkrige/survey/grid.h>
#include <ppkrige/survey/hull.h>
#include <ppkrige/survey/locator.h>
#include <ppkrige/survey/observations.h>
#include <ppkrige/survey/places.h>
#include <ppkrige/survey/raster.h>
#include <ppkrige/survey/rounding.h>
#include <ppkrige/survey/summed_effort.h>
#include <ppkrige/survey/survey.h>
#include <ppkrige/survey/window.h>
#include <ppkrige/totals/count_interval.h>
#include <ppkrige/totals/zone_totals.h>
#include <ppkrige/trend/trend.h>
#include <ppkrige/validation/cross_validation.h>

#include <gtest/gtest.h>

#include <cmath>

using namespace ppkrige;

namespace {

constexpr Box kilometre{0, 0, 1000, 1000};
constexpr Box west{0, 0, 500, 1000};

Survey drawn(const ProcessOptions &process, std::uint64_t seed)
{
    return {simulate(Window(kilometre), process, seed).points, Window(kilometre)};
}

Survey clusters() { return drawn({Process::Thomas, 1e-3, 30, 20, 0}, 1); }

Survey westOf(const Survey &whole) { return {pointsWithin(whole.points, Window(west)), Window(west)}; }

ModelOptions optionsFor(PredictorKind predictor)
{
    ModelOptions options;
    options.predictor = predictor;
    return options;
}

MapOptions cellsOf(double size)
{
    MapOptions options;
    options.cellSize = size;
    return options;
}

/// The easting in kilometres.
struct Easting : Field {
    Raster sample(const Grid &grid, const Progress & /*progress*/) const override
    {
        Raster values(grid);
        values.assign([&](Index cell) { return grid.centre(0, cell % grid.cols).x / 1000; });
        return values;
    }
    double resolution() const override { return 20; }
};

struct Cancelling : Feedback {
    bool cancelled() const override { return true; }
};

} // namespace

TEST(Support, ThreadsCancellingAndRefusals)
{
    const ThreadLimit limit(1);
    EXPECT_EQ(threadCount(), 1);
    EXPECT_EQ(sumOverRuns(1000, [](Index begin, Index end) { return static_cast<double>(end - begin); }), 1000);
    Cancelling feedback;
    EXPECT_THROW(Progress(feedback).check(), Cancelled);
    EXPECT_THROW(requireEnoughToFit(fewestPointsToFit - 1), InputError);
}

TEST(Geometry, AreasAndPlaces)
{
    const Window disc = discAround({500, 500}, 100);
    const Grid grid = Grid::over(kilometre, 50);
    EXPECT_NEAR(coverage(disc, grid).sum(), pi * square(100), 1e-6);
    EXPECT_EQ(Locator(disc).locate({500, 590}), Location::Inside);
    EXPECT_DOUBLE_EQ(signedArea(convexHull({{0, 0}, {2, 0}, {1, 1}, {2, 2}, {0, 2}})), 4);
    EXPECT_DOUBLE_EQ(dispersionOf(placesOf({{{1, 1}, 2}, {{1, 1}, 1}, {{5, 5}, 1}})), 2.5);
    const Raster effort =
        summedEffort({{Window(kilometre), 1}, {Window(west), 2}}, Window(kilometre))->sample(grid, {});
    EXPECT_NEAR(effort(0, 0), 3, 1e-9);
    EXPECT_NEAR(effort(0, grid.cols - 1), 1, 1e-9);
}

TEST(Surveys, BinningAndRounding)
{
    Survey survey = clusters();
    const Observations binned = bin(survey, Grid::over(kilometre, 100));
    EXPECT_EQ(binned.counts.sum(), survey.count());
    EXPECT_NEAR(binned.exposure.cells.sum(), survey.searchedArea(), 1e-3);
    for (CountedPoint &point : survey.points)
        point = {{50 * std::floor(point.x / 50) + 25, 50 * std::floor(point.y / 50) + 25}, 1};
    EXPECT_NEAR(findRounding(placesOf(survey.points)).value_or(Rounding()).step.x, 50, 1e-6);
}

TEST(Correlation, TheFitFindsTheClustersThatWereDrawn)
{
    const Survey survey = clusters();
    const ThomasModel truth(5e-5, 30);
    EXPECT_NEAR(truth.excess(0), 1 / (4 * pi * 5e-5 * square(30)), 1e-9);
    EXPECT_EQ(makeModel(familyNamed("thomas"), truth.parameters())->excess(40), truth.excess(40));
    const PairCorrelation estimate = estimatePairCorrelation(survey);
    EXPECT_NEAR(fitModel(estimate, Family::Thomas)->parameters().numbers.at("sigma"), 30, 10);
    TableOptions options;
    options.simulations = 19;
    EXPECT_EQ(tabulateCorrelation(survey, fitSurvey(survey, {}), options).tendency, Tendency::Clustered);
}

TEST(KrigingByHand, WithoutClusteringItIsTheMeanAndItsError)
{
    const Survey survey = clusters();
    const Grid grid = Grid::over(kilometre, 50);
    const Kriging flat(bin(survey, grid), std::make_shared<MixtureModel>());
    EXPECT_NEAR(flat.intensity()[0] * kilometre.area(), survey.count(), 1e-6);
    EXPECT_NEAR(uncertaintyOf(flat, grid.whole()).squaredError[0] * square(kilometre.area()), survey.count(), 1e-3);
}

TEST(KrigingByHand, TheSolverGivesTheKrigedDeparture)
{
    const Grid grid = Grid::over(kilometre, 50);
    const Observations seen = bin(clusters(), grid);
    const Prior prior{std::make_shared<ThomasModel>(5e-5, 30), Covariance::CellAverage, 1e-3};
    EXPECT_NEAR(prior.clusterSize(), 20, 0.2);
    EXPECT_NEAR(Kernel(*prior.model, Covariance::CellCentre, 50, 2, 2).at(0, 1), prior.model->excess(50), 1e-9);
    Raster surplus = seen.counts;
    surplus.assign([&](Index cell) { return seen.counts[cell] - 1e-3 * seen.exposure.cells[cell]; });
    const Raster departure = Solver(seen.exposure, prior).solve(surplus, Mean::Known, 1e-9);
    KrigingOptions known;
    known.mean = GivenMean{1e-3};
    EXPECT_NEAR(Kriging(seen, prior.model, known).intensity()(7, 11), 1e-3 + departure(7, 11), 1e-6);
}

TEST(Maps, HoldTheCountAndTotalsHoldTheHiddenHalf)
{
    const Survey whole = clusters();
    const Survey half = westOf(whole);
    for (const PredictorKind predictor : {PredictorKind::Linear, PredictorKind::LogGaussian}) {
        const SurveyModel fitted = fitSurvey(half, optionsFor(predictor));
        EXPECT_EQ(fitted.varyingField() != nullptr, predictor == PredictorKind::LogGaussian);
        const IntensityMap map = mapIntensity(half, fitted, half.window, cellsOf(20));
        EXPECT_NEAR(map.intensity.sum() * square(20) / half.count(), 1, 0.03);
        TotalsOptions options;
        options.confidence = 0.99;
        const ZoneTotal all = zoneTotals(half, fitted, {{Window(kilometre), half.window, {}}}, options).front();
        EXPECT_EQ(all.observed, half.count());
        EXPECT_TRUE(all.interval.holds(whole.count()));
    }
    const Interval poisson = countInterval(CountForecast{10, 10}, 0.9);
    EXPECT_EQ(poisson.lower, 5);
    EXPECT_EQ(poisson.upper, 15);
    const LatentField field{{{2, 100, 1}}, {}, 0, {}};
    EXPECT_NEAR(field.covariance(100), 2 / std::exp(1), 1e-12);
}

TEST(Covariates, TheTrendFindsAGradient)
{
    Survey survey = drawn({Process::Poisson, 4e-3}, 2);
    // This makes the density grow as e to the power of the easting.
    for (CountedPoint &point : survey.points)
        point.x = 1000 * std::log1p(std::expm1(1) * point.x / 1000);
    survey.covariates = {{"easting", std::make_shared<Easting>()}};
    const Trend trend = fitSurvey(survey, {}).trend;
    EXPECT_NEAR(summarise(trend).at(0).estimate, 1, 0.2);
    const Ground ground(survey, trend, Grid::over(kilometre, 100));
    EXPECT_NEAR(ground.trendAt(9) / ground.trendAt(0), std::exp(0.9), 0.5);
}

TEST(Analyses, HotspotsMeshAndCrossValidation)
{
    const Survey survey = clusters();
    const Hotspots found = findHotspots(survey, fitSurvey(survey, optionsFor(PredictorKind::LogGaussian)),
                                        survey.window, cellsOf(20), 0.9);
    EXPECT_NEAR(found.threshold * kilometre.area(), 2 * survey.count(), 1e-6);
    EXPECT_GT(found.sure.largest(), 0);
    EXPECT_EQ(found.sure.size(), found.map.intensity.size());
    EXPECT_NEAR(found.cores.at(1).held, 0.5, 0.02);
    EXPECT_NEAR(optimalSide(3, 36e-8), 100, 1e-9);
    EXPECT_NEAR(optimalMesh(survey).bandwidth / diggleBandwidth(survey, 2.5).bandwidth, 1, 0.1);
    ValidationOptions options;
    options.cellSize = 25;
    options.folds = 2;
    EXPECT_GT(crossValidate(survey, options).scores(ByKriging).logScore, 0);
}

TEST(Comparison, TwoRandomPatternsHaveTheRatioOfTheirCounts)
{
    const Survey cases = drawn({Process::Poisson, 2e-4}, 3);
    const Survey controls = drawn({Process::Poisson, 6e-4}, 4);
    const Pairing pairing = pairSurveys(cases, controls);
    const double ratio = cases.count() / controls.count();
    EXPECT_TRUE(overallInterval(ratio, noiseOf(pairing, {}), 0.99).holds(1.0 / 3));
    const RatioModel model = fitRatio(pairing);
    EXPECT_NEAR(model.overall, ratio, 1e-9);
    EXPECT_FALSE(model.varies());
    RatioOptions options;
    options.cellSize = 50;
    const AreaContrast half =
        contrastsIn({Window(west)}, pairing, mapRatio(model, cases.window, options).ratio).front();
    EXPECT_EQ(half.cases, westOf(cases).count());
    EXPECT_NEAR(half.ratio, 1, 1e-9);
}

TEST(DistanceSampling, FindsTheDetectionFunctionAndTheTotal)
{
    std::vector<Transect> lines;
    lines.reserve(10);
    for (Index line = 0; line < 10; ++line) {
        const double x = 50 + 100 * static_cast<double>(line);
        lines.push_back({{{x, 0}, {x, 1000}}, 1, line});
    }
    const Transects transects(lines, {});
    const Survey all = drawn({Process::Poisson, 3e-3}, 5);
    std::vector<Sighting> sightings;
    double chance = 0;
    for (const CountedPoint &animal : all.points) {
        const double distance = transects.distanceTo(animal);
        chance = std::fmod(chance + 0.6180339887, 1);
        if (chance < std::exp(-square(distance / 15) / 2))
            sightings.push_back({animal, distance});
    }
    const DistanceSurvey survey = surveyByDistance(sightings, transects, {false, 40, Detection::HalfNormal});
    const DetectionFunction &function = *survey.detection().function;
    EXPECT_NEAR(function.parameters().front(), 15, 1.5);
    EXPECT_EQ(fitDetection(survey.distances, Detection::HalfNormal).front().probability,
              function.probability(Sampler::Lines, 40));
    const ConventionalEstimate &conventional = survey.conventional;
    EXPECT_TRUE(conventional.interval(0.99).holds(all.count() / kilometre.area()));

    const SurveyModel fitted = fitSurvey(survey.groups, {});
    const IntensityMap map = mapIndividuals(survey, fitted, all.window, cellsOf(50));
    const Abundance region = abundanceIn(survey, fitted, map, {{all.window, {}, {}}}).front();
    EXPECT_NEAR(region.individuals.total / all.count(), 1, 0.12);
}
