#include "core/loggaussian/model_simulation.h"
#include "core/planning/learning.h"
#include "core/support/ranges.h"
#include "tests/support/plan_trials.h"
#include "tests/support/sample_trials.h"

namespace ppkrige::test {
namespace {

/// 25 plots of 20 m, each of which holds what the function gives.
Survey pilotWith(const std::function<double(const Point &)> &countAt)
{
    const Grid lattice = Grid::over(kilometre, 200);
    std::vector<Plot> plots(lattice.size());
    for (Index k = 0; k < lattice.size(); ++k)
        plots[k] = {discAround(lattice.centre(k), 20), std::round(countAt(lattice.centre(k)))};
    return Survey(plots);
}

Survey pilotRichInTheEast()
{
    return pilotWith([](const Point &place) { return 2 * std::exp(place.x / 250); });
}

SurveyPlan planFor(const Survey &survey, const PlanOptions &options, const Progress &progress = {})
{
    return planSurvey(Observed(survey),
                      survey.count() > 0 ? std::optional(fitSurvey(survey, logGaussian())) : std::nullopt,
                      zoneWithPlots(kilometre, survey), options, progress);
}

double meanEastingOf(const SurveyPlan &plan)
{
    return mean(mapped(plan.steps, [](const SurveyPlan::Step &step) { return step.place.x; }));
}

double leastSpacingOf(const SurveyPlan &plan, const Survey &survey)
{
    std::vector<Point> places = mapped(survey.plots, [](const Plot &plot) { return plot.shape.bounds().centre(); });
    double least = infinity;
    for (const SurveyPlan::Step &step : plan.steps) {
        for (const Point &place : places)
            least = std::min(least, distanceBetween(place, step.place));
        places.push_back(step.place);
    }
    return least;
}

} // namespace

TEST(Learning, GainsAreThoseOfDenseAlgebra)
{
    constexpr Index nodes = 30;
    Random random(1);
    const MatrixXd root = MatrixXd::NullaryExpr(nodes, nodes, [&] { return random.normal(); });
    const MatrixXd prior = root * root.transpose() / nodes;
    VectorXd counts = VectorXd::NullaryExpr(nodes, [&] { return 5 + random.uniform(); });
    const VectorXd weights = VectorXd::NullaryExpr(nodes, [&] { return random.uniform(); });
    Learning learning(prior, counts, weights, true);
    MatrixXd precision = inverseOf(prior);
    for (int step = 0; step < 40; ++step) {
        const Learning::Look look{random.below(nodes), 0.1 + random.uniform(), 0.3 * random.uniform()};
        const double ofTotal = learning.ofTotal() - learning.gainOfTotal(look);
        const double ofMap = learning.ofMap() - learning.gainOfMap(look);
        learning.take(look);
        precision(look.node, look.node) += 1 / look.noise;
        counts[look.node] -= look.counted;
        const MatrixXd posterior = inverseOf(precision);
        ASSERT_NEAR(ofTotal, counts.dot(posterior * counts), 1e-6) << step;
        ASSERT_NEAR(ofMap, weights.dot(posterior.diagonal()), 1e-8) << step;
    }
}

TEST(Plan, GoesWhereItsGoalNeedsIt)
{
    const Survey survey = pilotRichInTheEast();
    const SurveyPlan forTotal = planFor(survey, {30});
    EXPECT_GT(meanEastingOf(forTotal), 700);
    EXPECT_GE(leastSpacingOf(forTotal, survey), 39.9);
    EXPECT_LT(forTotal.steps.back().after.error, 0.9 * forTotal.steps.back().ifRandom.error);
    EXPECT_NEAR(meanEastingOf(planFor(survey, {30, {}, Goal::Map})), 450, 120);
    PlanOptions options{30, {}, Goal::Hotspots};
    options.threshold = 2 * std::exp(400.0 / 250) / (pi * square(20));
    const auto fromThreshold = [](const SurveyPlan::Step &step) { return std::abs(step.place.x - 400); };
    EXPECT_LT(median(mapped(planFor(survey, options).steps, fromThreshold)), 100);
}

TEST(Plan, EndsAtItsTargetOrSaysWhatCanBeReached)
{
    const Survey survey = pilotRichInTheEast();
    const double target = 0.7 * planFor(survey, {1}).errorNow;
    const SurveyPlan plan = planFor(survey, {mostPlannedPlots, target});
    ASSERT_GT(plan.steps.size(), 1);
    EXPECT_LE(plan.steps.back().after.error, target);
    EXPECT_GT((plan.steps.end() - 2)->after.error, target);
    EXPECT_THAT(planFor(survey, {mostPlannedPlots, 0.9}).steps, ::testing::IsEmpty());
    Log log;
    const SurveyPlan full = planFor(survey, {mostPlannedPlots, 1e-4, Goal::Total, 45}, Progress(log));
    EXPECT_THAT(log.warnings, HasSubstr("all that there is room for. They reach"));
    EXPECT_GE(leastSpacingOf(full, survey), 64.9);
    EXPECT_GE(full.steps.size(), 30);
}

TEST(Plan, KeepsToTheCandidatesAndOffTheBarriers)
{
    Survey survey = pilotRichInTheEast();
    survey.barriers = std::make_shared<Barriers>(Window(Box{770, -10, 830, 640}), std::vector<std::vector<Point>>());
    PlanOptions options{200};
    options.candidates = {{Window(Box{540, 0, 860, 200}), Window(Box{0, 0, 35, 35}), Window(Box{35, 0, 70, 35})},
                          {{{0, 800}, {400, 800}}, {{200, 400}}, {{900, 900}}}};
    const SurveyPlan plan = planFor(survey, options);
    const auto within = [&](const Box &box) {
        return countIf(plan.steps, [&](const SurveyPlan::Step &step) { return box.contains(step.place); });
    };
    EXPECT_EQ(within({0, 0, 70, 35}), 2);
    EXPECT_EQ(within({0, 800, 400, 800}), 10);
    EXPECT_EQ(within({200, 400, 200, 400}), 1);
    EXPECT_EQ(within({540, 0, 750, 200}) + within({850, 0, 860, 200}) + 13, length(plan.steps));
    // Two strips cross, a third runs into a searched plot, and a point lies outside the region.
    options.candidates = {
        {Window(Box{150, 395, 450, 400}), Window(Box{200, 350, 205, 650}), Window(Box{295, 520, 300, 720})},
        {{{1050, 500}}}};
    EXPECT_THAT(mapped(planFor(survey, options).steps,
                       [](const SurveyPlan::Step &step) { return step.candidate.value_or(-1); }),
                ::testing::ElementsAre(::testing::AnyOf(0, 1)));
    options.candidates = {{}, {{{900, 900}}}};
    EXPECT_THAT(refusal([&] { planFor(survey, options); }), HasSubstr("no room"));
}

TEST(Plan, SpreadsOutWithLittleToGoOn)
{
    for (const double found : {0, 2}) {
        const Survey survey = pilotWith([&](const Point &place) { return place.x < 200 && place.y < 200 ? found : 0; });
        const SurveyPlan plan = planFor(survey, {16});
        Raster quarters(Grid::over(kilometre, 500));
        for (const SurveyPlan::Step &step : plan.steps)
            ++quarters[quarters.grid().cellAt(step.place)];
        EXPECT_GE(*std::min_element(quarters.begin(), quarters.end()), 2) << found;
        EXPECT_EQ(std::isnan(plan.errorNow), found == 0);
    }
}

TEST(Plan, FillsTheGapOfLocatedPoints)
{
    const Survey survey = simulated(Window(Box{0, 0, 600, 1000}), {Process::LogGaussian, 1e-3, 100, 0, 1}, 1);
    const SurveyPlan plan = planSurvey(Observed(survey), fitSurvey(survey, logGaussian()), zoneOf(kilometre, survey),
                                       {20, {}, Goal::Total, 30});
    for (const SurveyPlan::Step &step : plan.steps)
        EXPECT_GE(step.place.x, 630);
    EXPECT_LT(plan.steps.back().after.error, 0.7 * plan.errorNow);
}

TEST(Plan, KeepsItsPromiseOnSimulatedTruth)
{
    const PlanResult result = runPlans(Pilot::Plots, 8);
    EXPECT_LT(result.overRandom, 0.85);
    EXPECT_NEAR(result.promised, 1, 0.2);
    EXPECT_NEAR(result.totalOverTruth, 1, 0.05);
    EXPECT_GE(result.covered, 0.75);
}

TEST(SimulatedModel, GivesPlotsTheNoiseOfTheSamples)
{
    using Distribution = SampleNoise::Distribution;
    for (const SampleNoise &noise :
         {SampleNoise{Distribution::NegativeBinomial, 0.8}, SampleNoise{Distribution::Tweedie, 1.5, 1.4, 3}}) {
        LatentModel latent{{{{1e-6, 100, 0}}, {}, 0, {}}, {}};
        latent.samples = noise;
        const Survey survey(
            simulateFitted(Window(kilometre), {{}, 1, latent, 6 / square(12.5), square(12.5)}, 1).points,
            Window(kilometre));
        const Raster counts = bin(survey, Grid::over(kilometre, 12.5)).counts;
        const double average = counts.sum() / 6400;
        EXPECT_NEAR(average, 6, 0.25);
        EXPECT_NEAR((dot(counts, counts) / 6400 - square(average)) / (6 * noise.varianceOverMean(6)), 1, 0.12);
    }
}

TEST(SimulatedModel, OfPairsAloneHasTheirCorrelation)
{
    const ThomasModel model(2e-4, 15);
    const Survey survey(
        simulateFitted(Window(kilometre), {std::make_shared<ThomasModel>(model), 1, {}, 0.02}, 1).points,
        Window(kilometre));
    const Raster counts = bin(survey, Grid::over(kilometre, 20)).counts;
    const double average = counts.sum() / 2500;
    EXPECT_NEAR(average, 8, 0.2);
    EXPECT_NEAR(((dot(counts, counts) / 2500 - average) / square(average) - 1) / varianceOfCell(model, 20), 1, 0.3);
}

} // namespace ppkrige::test
