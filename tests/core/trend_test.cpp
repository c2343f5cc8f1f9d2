#include "tests/support/fixtures.h"

namespace ppkrige::test {
namespace {

double height(const Point &point) { return std::sin(point.x / 130) * std::cos(point.y / 170); }
double cover(const Point &point) { return 1 + std::fmod(std::floor(point.y / 250), 2); }
double relief(const Point &point) { return std::exp(0.8 * (height(point) - 1) - 0.7 * (cover(point) - 1)); }

Survey inhomogeneous(const Window &window, std::uint64_t seed)
{
    Survey survey(thinned(simulate(window, {Process::Thomas, 3e-3, 15, 12}, seed).points, relief, seed), window);
    survey.covariates = {{"height", fieldOf(height)}, {"cover", fieldOf(cover), true}};
    return survey;
}

std::string warningsOf(const Survey &survey)
{
    Log log;
    MapOptions options;
    options.cellSize = 25;
    options.wantError = true;
    const IntensityMap map =
        mapIntensity(survey, fitSurvey(survey, {}, Progress(log)), Window(kilometre), options, Progress(log));
    EXPECT_TRUE(std::isfinite(map.intensity.sum() + map.error.sum()));
    return log.warnings;
}

} // namespace

TEST(Trend, CoefficientsAreRecoveredAndTheirIntervalsCover)
{
    const std::vector<double> truth{0.8, -0.7};
    std::vector<std::vector<double>> estimates(2);
    std::vector<double> covered;
    for (int seed = 0; seed < 40; ++seed) {
        const Trend trend = fitSurvey(inhomogeneous(Window(kilometre), seed), {}).trend;
        for (int k = 0; k < 2; ++k) {
            const EffectSummary effect = summarise(trend).at(k);
            const double estimate = k == 1 && trend.terms[1].reference == 2 ? -effect.estimate : effect.estimate;
            estimates[k].push_back(estimate);
            covered.push_back(std::abs(estimate - truth[k]) < 1.645 * effect.standardError ? 1 : 0);
        }
    }
    EXPECT_NEAR(mean(estimates[0]), truth[0], 0.07);
    EXPECT_NEAR(mean(estimates[1]), truth[1], 0.07);
    EXPECT_NEAR(mean(covered), 0.9, 0.08);
}

TEST(Trend, IsRecoveredTogetherWithALogGaussianField)
{
    std::vector<double> estimates;
    std::vector<double> misses;
    for (int seed = 0; seed < 6; ++seed) {
        const PointPattern all = simulate(Window(kilometre), {Process::LogGaussian, 6e-3, 60, 0, 1}, seed).points;
        Survey survey(thinned(all, relief, seed), Window(kilometre));
        survey.covariates = {{"height", fieldOf(height)}, {"cover", fieldOf(cover), true}};
        const SurveyModel fitted = fitSurvey(survey, logGaussian());
        ASSERT_TRUE(fitted.varyingField());
        ModelOptions linear;
        linear.trend = fitted.trend;
        EXPECT_NEAR(fitted.model->excess(30), fitSurvey(survey, linear).model->excess(30), 1e-3);
        const std::vector<EffectSummary> effects = summarise(fitted.trend);
        estimates.push_back(std::abs(effects.at(1).estimate));
        misses.push_back(square((effects[0].estimate - 0.8) / effects[0].standardError));
        misses.push_back(square((estimates.back() - 0.7) / effects[1].standardError));
    }
    EXPECT_NEAR(mean(estimates), 0.7, 0.1);
    EXPECT_NEAR(std::sqrt(mean(misses)), 1, 0.5);
}

TEST(Trend, ACurvedEffectIsRecoveredWithinItsIntervalUnderBothPredictors)
{
    const auto optimum = [](double value) { return -3 * square(value - 0.2); };
    const auto chance = [&](const Point &point) { return std::exp(optimum(height(point))); };
    Raster truth = fieldOf(height)->sample(Grid::over(kilometre, 5), {});
    truth.assign([&](Index cell) { return optimum(truth[cell]); });
    const double level = truth.sum() / static_cast<double>(truth.size());
    for (ModelOptions options : {ModelOptions(), logGaussian()}) {
        options.effects = EffectShape::Curved;
        std::vector<double> misses;
        for (int seed = 0; seed < 3; ++seed) {
            const PointPattern all = simulate(Window(kilometre), {Process::Thomas, 6e-3, 12, 6}, seed).points;
            Survey survey(thinned(all, chance, seed), Window(kilometre));
            survey.covariates = {{"height", fieldOf(height)}};
            const Trend trend = fitSurvey(survey, options).trend;
            const EffectCurve curve = curvesOf(trend).at(0);
            for (std::size_t k = 10; k < curve.values.size(); k += 10) {
                misses.push_back(
                    square((curve.estimates[k] - optimum(curve.values[k]) + level) / curve.standardErrors[k]));
                EXPECT_LT(curve.standardErrors[k], 0.4);
            }
            const auto trendAt = [&](double value) { return trend.evaluate({Raster(Grid{0, 0, 1, 1, 1}, value)})[0]; };
            EXPECT_EQ(trendAt(50), trendAt(curve.values.back()));
        }
        EXPECT_NEAR(std::sqrt(mean(misses)), 1, 0.5);
    }
}

TEST(Trend, ACurveStaysStraightWhereOnlyClustersWouldBendIt)
{
    ModelOptions options;
    options.effects = EffectShape::Curved;
    std::vector<double> bends;
    for (int seed = 0; seed < 9; ++seed) {
        const std::vector<double> curve =
            curvesOf(fitSurvey(inhomogeneous(Window(kilometre), seed), options).trend).at(0).estimates;
        bends.push_back(std::abs(curve[50] - (curve[10] + curve[90]) / 2));
    }
    EXPECT_LT(median(bends), 0.1);
}

TEST(Trend, IsRecoveredFromCountsInPlotsThatSpanItsVariation)
{
    const Box box{0, 0, 3000, 3000};
    const auto chance = [](const Point &point) { return std::exp(0.8 * (height(point) - 1)); };
    Survey survey = countedIn(scatteredSquares(box, 25, 300, 1),
                              thinned(simulate(Window(box), {Process::Poisson, 0.02}, 1).points, chance, 1));
    survey.covariates = {{"height", fieldOf(height)}};
    EXPECT_NEAR(summarise(fitSurvey(survey, {}).trend).at(0).estimate, 0.8, 0.06);
}

TEST(Trend, UncertaintyEntersTheErrorAsItsClosedFormFarFromData)
{
    Survey survey = simulated(Window(Box{0, 0, 500, 1000}), {Process::Poisson, 1e-3}, 1);
    survey.covariates = {{"north", fieldOf([](const Point &point) { return point.y > 500 ? 1 : 0; })}};
    MapOptions options;
    options.wantError = options.wantTrend = true;
    const IntensityMap map = mapOf(survey, given(std::make_shared<MixtureModel>()), 50, options);
    const double north = totalCount(pointsWithin(survey.points, Window(Box{0, 500, 500, 1000})));
    EXPECT_NEAR(map.intensity(0, 19) / (north / 2.5e5), 1, 0.002);
    EXPECT_NEAR(map.trend(0, 19) / (north / 2.5e5), 1, 0.002);
    EXPECT_NEAR(map.error(0, 19) / (std::sqrt(north) / 2.5e5), 1, 0.04);
}

TEST(Trend, AwkwardCovariatesGiveAFiniteMapAndAWarningByName)
{
    Survey survey = inhomogeneous(Window(Box{0, 0, 800, 1000}), 1);
    EXPECT_EQ(warningsOf(survey), "");
    survey.points = pointsWithin(survey.points, Window(Box{100, 0, 800, 1000}));
    survey.covariates = {{"height", fieldOf(height)},
                         {"feet", fieldOf([](const Point &point) { return 3.28 * height(point); })},
                         {"level", fieldOf([](const Point &) { return 7.1; })},
                         {"soil", fieldOf([](const Point &p) { return p.x < 100   ? 4
                                                                      : p.x > 850 ? 9
                                                                                  : 5; }), true}};
    const std::string warnings = warningsOf(survey);
    EXPECT_THAT(warnings, HasSubstr(R"("height", "feet" are collinear)"));
    EXPECT_THAT(warnings, HasSubstr(R"("level" is constant)"));
    EXPECT_THAT(warnings, HasSubstr(R"(No points were found in class 4 of "soil")"));
    EXPECT_THAT(warnings, HasSubstr(R"(Class 9 of "soil" was never surveyed)"));
}

TEST(Trend, ASavedOneGivesTheSameMapAndAsksForItsCovariates)
{
    Survey survey = inhomogeneous(bands(kilometre, 4), 1);
    const SurveyModel fitted = fitSurvey(survey, {});
    const Raster first = mapOf(survey, {}, 20).intensity;
    ModelOptions saved = given(fitted.model);
    EXPECT_LT(largestDifference(first, mapOf(survey, saved, 20).intensity), 1e-9 * first.largest());
    saved.trend = fitted.trend;
    std::swap(survey.covariates[0], survey.covariates[1]);
    matchCovariates(saved.trend, survey.covariates);
    EXPECT_LT(largestDifference(first, mapOf(survey, saved, 20).intensity), 1e-9 * first.largest());
    survey.covariates.pop_back();
    EXPECT_THAT(refusal([&] { matchCovariates(saved.trend, survey.covariates); }),
                HasSubstr(R"("cover" (categorical))"));
}

TEST(Trend, APlotPartlyWithoutACovariateKeepsItsDensity)
{
    Survey survey({{Window(Box{0, 0, 500, 1000}), 200}, {Window(Box{500, 0, 1000, 1000}), 200}});
    survey.covariates = {{"gappy", fieldOf([](const Point &point) { return point.x < 600 ? 1 : noData; })}};
    EXPECT_NEAR(mapOf(survey, given(paperModel()), 50).intensity(5, 11), 4e-4, 1e-6);
}

TEST(Trend, GroundWithoutACovariateIsLeftOutOfCrossValidation)
{
    Survey survey = simulated(Window(kilometre), paperProcess, 1);
    survey.covariates = {{"gappy", fieldOf([](const Point &point) { return point.x < 750 ? height(point) : noData; })}};
    double observed = 0;
    for (const ValidatedBlock &block : crossValidate(survey, {given(paperModel()), 125, 25}).blocks)
        observed += block.observed;
    EXPECT_EQ(observed, totalCount(pointsWithin(survey.points, Window(Box{0, 0, 750, 1000}))));
}

TEST(Effort, OfOneChangesNothing)
{
    Survey survey = simulated(raggedWindow(1), paperProcess, 1);
    const Raster plain = mapOf(survey, {}, 20).intensity;
    survey.effort = fieldOf([](const Point &) { return 1; });
    EXPECT_LT(largestDifference(plain, mapOf(survey, {}, 20).intensity), 1e-5 * plain.largest());
}

TEST(Effort, UndoesAKnownThinning)
{
    const auto effort = [](const Point &point) { return 0.15 + 0.8 * point.x / 1000; };
    const Grid grid = Grid::over(kilometre, 25);
    std::vector<double> west;
    std::vector<double> east;
    std::vector<double> kappa;
    for (int seed = 0; seed < 30; ++seed) {
        const Simulation run = simulate(Window(kilometre), {Process::Thomas, 2e-3, 25, 25}, seed, grid);
        Survey survey(thinned(run.points, effort, seed), Window(kilometre));
        survey.effort = fieldOf(effort);
        const Raster map = mapOf(survey, {}, 25).intensity;
        west.push_back(map.part({0, 0, 40, 10}).sum() / run.intensity.part({0, 0, 40, 10}).sum());
        east.push_back(map.part({0, 30, 40, 10}).sum() / run.intensity.part({0, 30, 40, 10}).sum());
        kappa.push_back(1 / (fitSurvey(survey, {}).model->excess(0) * 4 * pi * 625));
    }
    EXPECT_NEAR(mean(west), 1, 0.05);
    EXPECT_NEAR(mean(east), 1, 0.03);
    EXPECT_NEAR(median(kappa) / 8e-5, 1, 0.15);
}

} // namespace ppkrige::test
