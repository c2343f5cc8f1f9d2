#include "core/kriging/uncertainty.h"
#include "core/loggaussian/cell_variance.h"
#include "core/loggaussian/field_map.h"
#include "core/loggaussian/sum_spread.h"
#include "core/predictors/predictor.h"
#include "dense.h"
#include "tests/support/calibration.h"

namespace ppkrige::test {
namespace {

const LatentField threeScales{{{0.5, 20, 0.25}, {0.6, 80, 0.3}, {0.9, 320, 0.45}}, {}, 0, {}};
constexpr ProcessOptions logGaussianProcess{Process::LogGaussian, 8e-4, 100, 0, 1};

std::shared_ptr<Posterior> posteriorOf(const Survey &survey, const LatentField &field, double cell)
{
    const Observations counts = bin(survey, Grid::over(kilometre, cell));
    return mapField(ObservationOperator(atIntensity(counts, survey.count() / survey.window.area(), 1)), field,
                    {0, {}, true}, {})
        .value_or(FieldMap())
        .posterior;
}

LagFunction lagsOf(const std::vector<Gaussian> &terms, double nugget, const Grid &grid)
{
    const Kernel kernel(MixtureModel(terms), Covariance::CellAverage, grid.cell, grid.rows, grid.cols);
    return [=](Index down, Index across) { return kernel.at(down, across) + (down == 0 && across == 0 ? nugget : 0); };
}

/// The Laplace approximation is a kriging of a unit intensity whose exposure is the expected count.
DenseSolution densePosterior(const Posterior &posterior, const LatentField &field, double finestScale,
                             std::vector<Raster> sums = {})
{
    const Grid &grid = posterior.grid();
    DenseOptions options;
    options.knownMean = 1;
    options.sums = std::move(sums);
    if (finestScale > 0)
        options.target = lagsOf(field.gaussians(finestScale), 0, grid);
    return solveDensely({posterior.information().cells, posterior.information(), {}},
                        lagsOf(field.gaussians(), field.nuggetAt(grid.cell).variance, grid), options);
}

void expectDenseVariance(const Survey &survey, const LatentField &field, double finestScale)
{
    const auto posterior = posteriorOf(survey, field, 31.25);
    const Raster want = densePosterior(*posterior, field, finestScale).squaredError;
    Raster off = cellVariance(posterior->information(), field, finestScale, posterior->grid().whole(), {});
    off.assign([&](Index cell) { return std::abs(off[cell] / want[cell] - 1); });
    EXPECT_LT(off.largest(), 0.1);
}

SurveyModel givenField(const Survey &survey, const LatentField &field)
{
    ModelOptions options = given(paperModel());
    options.predictor = PredictorKind::LogGaussian;
    options.latent = LatentModel{field, {}};
    options.intensity = survey.count() / survey.window.area();
    return fitSurvey(survey, options);
}

} // namespace

TEST(CellVariance, IsThatOfDenseAlgebraOnRaggedGround)
{
    expectDenseVariance(simulated(raggedWindow(1), paperProcess, 1), threeScales, 0);
    expectDenseVariance(simulated(chequerboard(kilometre, 5), {Process::Thomas, 2e-2, 50, 1000}, 2), threeScales, 0);
}

TEST(CellVariance, IsThatOfDenseAlgebraForPlots)
{
    const PointPattern points = simulated(Window(kilometre), paperProcess, 1).points;
    expectDenseVariance(countedIn(scatteredSquares(kilometre, 40, 70, 1), points), {{{1, 150, 0.5}}, {}, 0, {}}, 0);
}

TEST(CellVariance, IsThatOfDenseAlgebraForPlotsThatOutnumberTheCellsAndSoIsTheLinearError)
{
    const Grid pixels = Grid::over({0, 0, 600, 1000}, 20);
    std::vector<Window> plots;
    plots.reserve(pixels.size());
    for (Index k = 0; k < pixels.size(); ++k)
        plots.emplace_back(pixels.part({k / pixels.cols, k % pixels.cols, 1, 1}).bounds());
    const Survey survey = countedIn(plots, simulated(Window(kilometre), paperProcess, 1).points);
    expectDenseVariance(survey, {{{0.5, 60, 0.25}, {1, 240, 0.5}}, {}, 0, {}}, 0);

    const Grid grid = Grid::over(kilometre, 31.25);
    const Kriging kriging(bin(survey, grid), paperModel());
    ASSERT_GT(length(kriging.observations().exposure.plots), 640);
    const Raster want = solveDensely(kriging.observations(), bruteForceAverages(*paperModel(), grid)).squaredError;
    Raster off = uncertaintyOf(kriging, grid.whole()).squaredError;
    off.assign([&](Index cell) { return std::abs(std::sqrt(off[cell] / want[cell]) - 1); });
    EXPECT_LT(off.largest(), 0.05);
}

TEST(CellVariance, IsThatOfDenseAlgebraWithANuggetAndAFinestScale)
{
    LatentField rough = threeScales;
    rough.nuggets = {{10, 0, 0}, {31.25, 0.4, 0.2}};
    for (const double finestScale : {0, 60})
        expectDenseVariance(simulated(bands(kilometre, 3), paperProcess, 3), rough, finestScale);
}

TEST(CellVariance, OnAGridTooLargeForThatIsTheSolversResponseToOneCell)
{
    const Survey survey = simulated(raggedWindow(2), paperProcess, 2);
    const auto posterior = posteriorOf(survey, threeScales, 8);
    const Grid &grid = posterior->grid();
    const Raster got = cellVariance(posterior->information(), threeScales, 0, grid.whole(), {});
    Random random(1);
    for (int k = 0; k < 20; ++k) {
        const Point at =
            k % 2 == 0 ? random.within(kilometre) : Point(survey.points[random.below(length(survey.points))]);
        const Index cell = grid.rowOf(at.y) * grid.cols + grid.colOf(at.x);
        Raster impulse(grid);
        impulse[cell] = 1;
        EXPECT_NEAR(got[cell] / posterior->respond(impulse, {}).field[cell], 1, 0.1) << cell;
    }
}

TEST(SumSpread, OfAnUnknownFieldIsTheIntegralOfItsPairCorrelation)
{
    const LatentField field{{{0.4, 30, 0.2}, {0.5, 200, 0.25}}, {}, 0, {}};
    const Grid grid = Grid::over({0, 0, 150, 150}, 10);
    const LagFunction covariance = lagsOf(field.gaussians(), 0, grid);
    double ofField = 0;
    double ofExponential = 0;
    for (Index one = 0; one < grid.size(); ++one)
        for (Index other = 0; other < grid.size(); ++other) {
            const double value = covariance(one / grid.cols - other / grid.cols, one % grid.cols - other % grid.cols);
            ofField += value;
            ofExponential += std::expm1(value);
        }
    const auto varianceGiven = [&](double information) {
        return SumSpread(field, grid.cell, {{}, {information, 0, 0, information}, {}})
            .varianceOf(Raster(grid, 1), ofField);
    };
    EXPECT_GT(ofExponential, 1.2 * ofField);
    EXPECT_NEAR(varianceGiven(1e9) / ofExponential, 1, 0.03);
    EXPECT_GT(varianceGiven(10), 1.1 * ofExponential);
}

TEST(LogTotals, HaveTheErrorOfDenseAlgebraWhereTheFieldIsWellKnown)
{
    // With many points and a smooth field, neither the exponential nor the doubt about the variance adds much.
    const LatentField smooth{{{0.1, 100, 0.05}}, {}, 0, {}};
    const Survey survey = simulated(chequerboard(kilometre, 8), {Process::LogGaussian, 2e-2, 200, 0, 0.2}, 1);
    const auto posterior = posteriorOf(survey, smooth, 31.25);
    const Grid &grid = posterior->grid();
    const SurveyModel fitted = givenField(survey, smooth);
    const auto forecaster = predictorOf(Observed(survey), fitted)->forecaster(grid, infinity, {});
    std::vector<Raster> counts;
    std::vector<CountForecast> forecasts;
    for (const Box &box : {Box{100, 100, 200, 180}, Box{400, 300, 900, 700}, kilometre}) {
        Raster area = coverage(Window(box), grid);
        forecasts.push_back(forecaster->forecast(area.part(grid.covering(box)), {}, {}));
        area.assign([&](Index cell) { return area[cell] * forecaster->intensityAt(cell); });
        counts.push_back(area);
    }
    const std::vector<double> want = densePosterior(*posterior, smooth, 0, counts).squaredErrorOfSums;
    for (std::size_t k = 0; k < want.size(); ++k)
        EXPECT_NEAR((forecasts[k].variance - forecasts[k].mean) / want[k], 1, 0.1) << k;
}

TEST(LogTotals, AddUpToTheirUnionAndToTheMapAndGiveTheCountOfASurveyedZone)
{
    for (std::uint64_t seed = 1; seed < 4; ++seed) {
        const Survey survey = simulated(bands(kilometre, 2), paperProcess, seed);
        const SurveyModel fitted = fitSurvey(survey, logGaussian());
        ASSERT_TRUE(fitted.varyingField());
        const double x = 300 + 400 * Random(seed).uniform();
        const Box surveyed{10, 10, 240, 900};
        const Box gap{250, 0, 500, 1000};
        const auto totals = zoneTotals(survey, fitted,
                                       {zoneOf({0, 0, x, 333}, survey), zoneOf({0, 333, x, 1000}, survey),
                                        zoneOf({x, 0, 1000, 1000}, survey), zoneOf(kilometre, survey),
                                        zoneOf(surveyed, survey), zoneOf(gap, survey)},
                                       {0.9, 20});
        EXPECT_NEAR(totals[0].total + totals[1].total + totals[2].total, totals[3].total, 1e-6);
        EXPECT_EQ(totals[4].total, totalCount(pointsWithin(survey.points, Window(surveyed))));
        EXPECT_EQ(totals[4].standardError, 0);
        EXPECT_EQ(totals[4].interval.upper, totals[4].total);
        const Raster map = mapOf(survey, logGaussian(), 20).intensity;
        EXPECT_NEAR(totals[5].total / dot(map, coverage(Window(gap), map.grid())), 1, 1e-3);
    }
}

TEST(LogTotals, FarFromTheSurveyAreTheMeanAndNoSurerThanIt)
{
    const Survey survey = simulated(Window(kilometre), paperProcess, 1);
    const ZoneTotal total =
        zoneTotals(survey, fitSurvey(survey, logGaussian()), {zoneOf({1e6, 0, 1e6 + 2e4, 2e4}, survey)}, {0.9, 20})
            .at(0);
    EXPECT_NEAR(total.total / (400 * survey.count()), 1, 0.05);
    // Ten clusters of fifty give the mean to about a third.
    EXPECT_THAT(total.standardError / total.total, ::testing::AllOf(::testing::Gt(0.2), ::testing::Lt(0.8)));
}

TEST(LogTotals, AreNoSurerOffTheGridThanAtItsEdge)
{
    const Survey survey = simulated(Window(kilometre), {Process::Thomas, 2e-3, 25, 40}, 1);
    const SurveyModel fitted = fitSurvey(survey, logGaussian());
    const auto relativeErrorAt = [&](double x) {
        const ZoneTotal total = zoneTotals(survey, fitted, {zoneOf({x, 400, x + 100, 500}, survey)}, {0.9, 20}).at(0);
        return total.standardError / total.total;
    };
    EXPECT_NEAR(relativeErrorAt(9000) / relativeErrorAt(1060), 1, 0.2);
}

TEST(LogTotals, TakeTheSizesOfTheseGroupsUnderAModelOfOthers)
{
    Survey survey = simulated(bands(kilometre, 2), paperProcess, 1);
    const SurveyModel singly = fitSurvey(survey, logGaussian());
    ModelOptions saved = logGaussian();
    saved.model = singly.model;
    saved.latent = singly.latent;
    const std::vector<Zone> zones{zoneOf({200, 400, 300, 500}, survey)};
    const double error = zoneTotals(survey, singly, zones, {0.9, 20}).at(0).standardError;
    for (CountedPoint &group : survey.points)
        group.count = 10;
    for (const ModelOptions &model : {saved, logGaussian()})
        EXPECT_NEAR(zoneTotals(survey, fitSurvey(survey, model), zones, {0.9, 20}).at(0).standardError / error, 10, 1);
}

TEST(LogTotals, CoverTheTruthWhereItIsDenseToo)
{
    std::vector<std::pair<double, double>> covered;
    for (int seed = 0; seed < 4; ++seed)
        for (const auto &[total, truth] : halfSurveyedZones(logGaussianProcess, seed, logGaussian()))
            covered.emplace_back(total.total, total.interval.holds(truth) ? 1 : 0);
    std::sort(covered.rbegin(), covered.rend());
    std::vector<double> held;
    held.reserve(covered.size());
    for (const auto &zone : covered)
        held.push_back(zone.second);
    EXPECT_NEAR(mean(held), 0.91, 0.04);
    EXPECT_GT(mean({held.begin(), held.begin() + 80}), 0.83);
}

TEST(LogTotals, CoverTheTruthOfGroupsFoundWithUnevenEffortOnATrend)
{
    const auto east = [](const Point &p) { return p.x / 1000; };
    const auto detection = [](const Point &p) { return 0.3 + 0.6 * p.y / 1000; };
    const Grid board = Grid::over(kilometre, 200);
    std::vector<double> covered;
    std::vector<double> ratios;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        PointPattern all = thinned(
            simulated(Window(kilometre), {Process::LogGaussian, 4e-3, 60, 0, 0.8}, seed).points,
            [&](const Point &p) { return std::exp(2 * (east(p) - 1)); }, seed);
        Random random(seed);
        for (CountedPoint &group : all)
            group.count = 1 + static_cast<double>(random.poisson(group.y > 500 ? 12 : 1));
        const Window window = chequerboard(kilometre, 10);
        Survey survey(pointsWithin(thinned(all, detection, seed + 9), window), window);
        survey.effort = fieldOf(detection);
        survey.covariates = {{"east", fieldOf(east)}};
        std::vector<Zone> zones;
        for (Index k = 0; k < board.size(); ++k)
            zones.push_back(zoneOf(board.part({k / board.cols, k % board.cols, 1, 1}).bounds(), survey));
        const auto totals = zoneTotals(survey, fitSurvey(survey, logGaussian()), zones, {0.9, 20});
        const Raster truth = bin(Survey(all, Window(kilometre)), board).counts;
        double sum = 0;
        for (Index k = 0; k < board.size(); ++k) {
            covered.push_back(totals[k].interval.holds(truth[k]) ? 1 : 0);
            sum += totals[k].total;
        }
        ratios.push_back(sum / truth.sum());
    }
    EXPECT_NEAR(mean(covered), 0.9, 0.06);
    EXPECT_NEAR(mean(ratios), 1, 0.08);
}

TEST(CountInterval, AboutALogNormalRateIsThatOfDraws)
{
    Random random(1);
    for (const auto &[mean, logVariance] : {std::pair{0.8, 2.0}, {12.0, 0.01}, {40.0, 0.7}, {5000.0, 0.3}}) {
        std::vector<double> draws(40000);
        for (double &draw : draws)
            draw = static_cast<double>(
                random.poisson(mean * std::exp(std::sqrt(logVariance) * random.normal() - logVariance / 2)));
        std::sort(draws.begin(), draws.end());
        const Interval got = countInterval({mean, mean + square(mean) * std::expm1(logVariance), 1, logVariance}, 0.8);
        EXPECT_NEAR(got.lower, draws[4000], 0.03 * draws[4000]) << mean;
        EXPECT_NEAR(got.upper, draws[36000], 0.03 * draws[36000]) << mean;
    }
}

TEST(Limits, AndChancesOfExceedingAreCalibratedByTenth)
{
    Calibration calibration;
    for (int seed = 0; seed < 5; ++seed)
        calibration.add(logGaussianProcess, logGaussian(), seed, 25);
    for (const Calibration::Tally &tenth : calibration.byDensity) {
        EXPECT_NEAR(tenth.coverage(), 0.9, 0.05);
        EXPECT_NEAR(tenth.meanChance(), tenth.shareExceeding(), 0.04);
    }
    for (const Calibration::Tally &tenth : calibration.byChance)
        EXPECT_NEAR(tenth.meanChance(), tenth.shareExceeding(), 0.08);
}

TEST(Limits, HoldTheEmptyGroundBetweenColonies)
{
    Calibration calibration;
    for (int seed = 30; seed < 33; ++seed)
        calibration.add({Process::Thomas, 3e-4, 30, 40}, logGaussian(), seed, 25);
    for (const Calibration::Tally &tenth : calibration.byDensity)
        EXPECT_GT(tenth.coverage(), 0.8);
}

TEST(Limits, OfAMapTooSmoothToShowAnyClusterAreThoseOfItsMean)
{
    const Survey survey = simulated(Window(kilometre), {Process::LogGaussian, 2e-3, 30, 0, 1}, 1);
    ModelOptions model = given(paperModel());
    model.predictor = PredictorKind::LogGaussian;
    model.latent = LatentModel{{{{1, 40, 0.5}}, {}, 0, {}}, {}};
    MapOptions options;
    options.finestScale = 400;
    options.wantError = true;
    const IntensityMap map = mapOf(survey, model, 20, options);
    // The mean of exp(-r²/40²) over the pairs of places in the square, and the noise of the count.
    const double alongASide = 0.04 * std::sqrt(pi) - square(0.04);
    EXPECT_NEAR(map.error(25, 25) / map.intensity(25, 25), std::sqrt(square(alongASide) + 1 / survey.count()), 0.002);
}

TEST(Limits, OfTheLinearMapAreItsErrorEachWayAndNeverNegative)
{
    const Survey survey = simulated(bands(kilometre, 2), paperProcess, 1);
    MapOptions options;
    options.cellSize = 25;
    options.wantError = true;
    options.confidence = 0.95;
    const IntensityMap map = mapIntensity(survey, fitSurvey(survey, given(paperModel())), Window(kilometre), options);
    for (Index cell = 0; cell < map.intensity.size(); ++cell) {
        ASSERT_NEAR(map.upper[cell], map.intensity[cell] + 1.96 * map.error[cell], 1e-7);
        ASSERT_NEAR(map.lower[cell], std::max(0.0, map.intensity[cell] - 1.96 * map.error[cell]), 1e-7);
    }
    options.confidence = 1;
    EXPECT_THAT(refusal([&] { mapOf(survey, given(paperModel()), 25, options); }), HasSubstr("between 0 and 100"));
}

TEST(Limits, OfCountOverAreaAreJeffreyss)
{
    MapOptions options;
    options.method = Method::Interpolator;
    options.confidence = 0.9;
    const Survey survey({{{100, 900}}, {{600, 900}}, {{610, 900}}, {{620, 900}}, {{630, 900}}, {{640, 900}}},
                        Window(kilometre));
    const IntensityMap map = mapOf(survey, given(std::make_shared<MixtureModel>()), 500, options);
    // Half the quantiles of χ² with 11 degrees of freedom for five points, and with one for none.
    EXPECT_NEAR(map.lower[1] * 25e4, 4.575 / 2, 0.02);
    EXPECT_NEAR(map.upper[1] * 25e4, 19.675 / 2, 0.02);
    EXPECT_EQ(map.lower[2], 0);
    EXPECT_NEAR(map.upper[2] * 25e4, 3.841 / 2, 0.06);
}

TEST(Limits, SayWhatTheSurveyCouldNotShow)
{
    const auto notesOn = [](const Survey &survey) {
        MapOptions options;
        options.cellSize = 50;
        options.confidence = 0.9;
        Log log;
        mapIntensity(survey, fitSurvey(survey, logGaussian()), survey.window, options, Progress(log));
        return log.notes;
    };
    const Survey clustered = simulated(Window(kilometre), {Process::LogGaussian, 1e-2, 300, 0, 1}, 1);
    EXPECT_THAT(notesOn(clustered), ::testing::Not(HasSubstr("the errors and limits are")));
    EXPECT_THAT(notesOn(countedIn(scatteredSquares(kilometre, 400, 20, 1), clustered.points)),
                HasSubstr("smoothed to it"));
    EXPECT_THAT(notesOn(simulated(Window(kilometre), {Process::Poisson, 1e-2}, 1)), HasSubstr("those of the mean"));
}

TEST(LinearPredictor, PointsToTheOtherOnlyWhereThePointsClusterStrongly)
{
    const auto notesOn = [](const ProcessOptions &process, const ModelOptions &model) {
        const Survey survey = simulated(bands(kilometre, 2), process, 1);
        Log log;
        zoneTotals(survey, fitSurvey(survey, model), {zoneOf(kilometre, survey)}, {0.9, 25}, Progress(log));
        EXPECT_EQ(log.warnings, "");
        return log.notes;
    };
    EXPECT_THAT(notesOn(paperProcess, {}), HasSubstr("PredictorKind::LogGaussian"));
    for (const std::string &notes : {notesOn(paperProcess, logGaussian()), notesOn({Process::Poisson, 5e-4}, {}),
                                     notesOn({Process::LogGaussian, 2e-2, 100, 0, 0.1}, {})})
        EXPECT_THAT(notes, ::testing::Not(HasSubstr("PredictorKind::LogGaussian")));
}

TEST(CrossValidation, ScoresTheLinearPredictorBesideTheOtherAsItWouldAlone)
{
    const Survey survey = simulated(Window(kilometre), {Process::Thomas, 8e-4, 30, 40}, 1);
    ValidationOptions options{{}, 125, 25, 3};
    const Validation alone = crossValidate(survey, options);
    options.model = logGaussian();
    const Validation both = crossValidate(survey, options);
    EXPECT_EQ(alone.predictorToUse(), PredictorKind::Linear);
    EXPECT_EQ(both.predictorToUse(), PredictorKind::LogGaussian);
    EXPECT_NE(both.advantageOverLinear(), 0);
    EXPECT_GT(both.scores(ByKriging).logScore, 0.1);
    for (const Contender contender : {ByKriging, ByKernel, ByFlatMap}) {
        EXPECT_EQ(both.underLinear().scores(contender).logScore, alone.scores(contender).logScore);
        EXPECT_EQ(both.underLinear().scores(contender).coverage, alone.scores(contender).coverage);
    }
}

TEST(LogErrors, OfAWholeMapAndOfATileAreThoseOfTheFitThatTheirModelCameFrom)
{
    const Survey survey = simulated(Window(kilometre), {Process::Thomas, 1e-3, 8, 20}, 1);
    ModelOptions options = logGaussian();
    options.intensity = survey.count() / kilometre.area();
    const SurveyModel fitted = fitSurvey(survey, options);
    MapOptions withErrors;
    withErrors.cellSize = 20;
    withErrors.wantError = true;
    const Raster error = mapIntensity(survey, fitted, survey.window, withErrors).error;
    const auto departureUnder = [&](const LatentModel &saved, bool partial) {
        options.model = fitted.model;
        options.latent = saved;
        options.partial = partial;
        return largestDifference(mapOf(survey, options, 20, withErrors).error, error) / error.largest();
    };
    LatentModel saved = fitted.latent.value_or(LatentModel());
    EXPECT_LT(departureUnder(saved, false), 1e-9);
    EXPECT_LT(departureUnder(saved, true), 1e-9);
    // As release 1.1 saved it. A tile cannot work the term out.
    saved.unresolved = {0, 1};
    EXPECT_LT(departureUnder(saved, false), 1e-9);
    EXPECT_GT(departureUnder(saved, true), 1e-3);
}

} // namespace ppkrige::test
