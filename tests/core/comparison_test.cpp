#include "core/survey/containing_polygons.h"
#include "tests/support/comparison_trials.h"

namespace ppkrige::test {
namespace {

using Basis = Pairing::Basis;

double even(const Point & /*place*/) { return 1; }

ComparisonTrial trialCalled(const std::string &name)
{
    const std::vector<ComparisonTrial> trials = comparisonTrials();
    return trials.at(
        std::find_if(trials.begin(), trials.end(), [&](const ComparisonTrial &trial) { return trial.name == name; }) -
        trials.begin());
}

Survey uniformIn(const Box &box, int count, std::uint64_t seed)
{
    Random random(seed);
    PointPattern points(count);
    for (CountedPoint &point : points)
        point = {random.within(box)};
    return {points, Window(box)};
}

RatioModel fitted(const DrawnPair &pair) { return fitRatio(pairSurveys(pair.cases, pair.controls)); }

double valueAt(const Raster &values, const Point &place)
{
    return values(values.grid().rowOf(place.y), values.grid().colOf(place.x));
}

} // namespace

TEST(Comparison, SwappingThePatternsInvertsEverything)
{
    for (const char *name : {"Groups of 5", "Black and white squares"}) {
        const DrawnPair pair = draw(trialCalled(name), fallenInWest, 2);
        const RatioModel one = fitted(pair);
        const RatioModel other = fitted({pair.controls, pair.cases});
        ASSERT_TRUE(one.varies()) << name;
        EXPECT_EQ(one.chanceIfEven, other.chanceIfEven);
        EXPECT_NEAR(one.overall * other.overall, 1, 1e-9);
        EXPECT_NEAR(one.interval(0.9).lower * other.interval(0.9).upper, 1, 1e-9);
        const RatioMap map = mapRatio(one, Window(county), {false, 2, 0.9, 300});
        const RatioMap swapped = mapRatio(other, Window(county), {false, 0.5, 0.9, 300});
        for (Index cell = 0; cell < map.ratio.size(); ++cell) {
            ASSERT_NEAR(map.ratio[cell] * swapped.ratio[cell], 1, 1e-3);
            ASSERT_NEAR(map.lower[cell] * swapped.upper[cell], 1, 1e-3);
            ASSERT_NEAR(map.exceedance[cell] + swapped.exceedance[cell], 1, 1e-3);
        }
    }
}

TEST(Comparison, RandomLabelsRaiseAnAlarmInAtMostOneRunOfTwenty)
{
    constexpr int runs = 200;
    const Survey all = simulated(Window(kilometre), {Process::Thomas, 1.2e-4, 30, 10, 0}, 1);
    int alarms = 0;
    std::array<int, 2> covered{};
    for (int seed = 0; seed < runs; ++seed) {
        Random random(seed);
        DrawnPair pair{{{}, all.window}, {{}, all.window}};
        for (CountedPoint point : all.points) {
            // In every other run the points are flocks, of a size that depends on the place.
            point.count = seed % 2 == 0 ? 1 : std::ceil(std::exp(point.x / 400 + random.normal() / 2));
            (random.uniform() < 0.3 ? pair.cases : pair.controls).points.push_back(point);
        }
        const RatioModel model = fitted(pair);
        alarms += model.varies() ? 1 : 0;
        covered.at(seed % 2) += model.interval(0.9).holds(0.3 / 0.7) ? 1 : 0;
    }
    EXPECT_LE(alarms, runs / 20);
    EXPECT_NEAR(covered[0], 90, 6);
    EXPECT_GE(covered[1], 85);
}

TEST(Comparison, APlantedRiskIsRecoveredWithinItsLimits)
{
    std::vector<double> covered;
    for (const char *name : {"Shared addresses", "Districts", "Overlapping surveys", "Counts in the same plots"}) {
        const ComparisonOutcome outcome = carryOut(trialCalled(name), nearSource, 1);
        EXPECT_GT(valueAt(outcome.map.surelyHigher, {2400, 3400}), 0) << name;
        EXPECT_LT(outcome.error(), 0.25) << name;
        EXPECT_NEAR(outcome.model.overall / outcome.trueOverall, 1, 0.12) << name;
        EXPECT_EQ(outcome.warnings, "");
        covered.push_back(outcome.covered());
    }
    EXPECT_NEAR(mean(covered), 0.9, 0.07);
}

TEST(Comparison, AnEvenRatioIsFlatWithLimitsThatWidenAwayFromThePoints)
{
    DrawnPair pair{uniformIn(kilometre, 400, 1), uniformIn(kilometre, 800, 2)};
    pair.cases.window = pair.controls.window = Window(county);
    const RatioModel model = fitted(pair);
    EXPECT_NEAR(model.overall, 0.5, 1e-9);
    EXPECT_NEAR(std::log(model.interval(0.9).upper / 0.5), 1.645 * std::sqrt(1.0 / 400 + 1.0 / 800), 0.003);
    const RatioMap map = mapRatio(model, Window(county), {true, 1, 0.9, 200});
    EXPECT_EQ(largestDifference(map.ratio, Raster(map.ratio.grid(), 1)), 0);
    EXPECT_EQ(largestDifference(map.exceedance, Raster(map.ratio.grid(), 0.5)), 0);
    EXPECT_LT(valueAt(map.upper, {500, 500}), 2);
    EXPECT_GT(valueAt(map.upper, {5000, 5000}), 2);
}

TEST(Comparison, PatternsThatKeepApartGiveAFiniteRatioThatTendsToTheOverallOne)
{
    DrawnPair pair{uniformIn({0, 0, 500, 1000}, 100, 1), uniformIn({500, 0, 1000, 1000}, 200, 2)};
    pair.cases.window = pair.controls.window = Window(county);
    const RatioMap map = mapRatio(fitted(pair), Window(county), {true, 1, 0.9, 100});
    EXPECT_GT(valueAt(map.lower, {200, 500}), 3);
    EXPECT_LT(valueAt(map.upper, {800, 500}), 1.0 / 3);
    EXPECT_LT(map.ratio.largest(), 1e3);
    EXPECT_NEAR(valueAt(map.ratio, {5000, 5000}), 1, 0.05);
    EXPECT_GT(valueAt(map.upper, {5000, 5000}), 5);
}

TEST(Comparison, OnePointOfEachKindGivesWideLimits)
{
    for (const double x : {500.0, 700.0}) {
        const RatioModel model = fitted({{{{{500, 500}}}, Window(kilometre)}, {{{{x, 500}}}, Window(kilometre)}});
        const RatioMap map = mapRatio(model, Window(kilometre), {false, 1, 0.9, 100});
        EXPECT_NEAR(map.ratio.largest(), 1, 1e-9);
        EXPECT_THAT(map.upper.largest(), ::testing::AllOf(::testing::Gt(5), ::testing::Lt(100)));
    }
}

TEST(Comparison, TheUnitOfCountsChangesOnlyTheLevel)
{
    DrawnPair pair = draw({}, fallenInWest, 1);
    const RatioModel single = fitted(pair);
    for (const double weight : {0.01, 50.0}) {
        for (Survey *survey : {&pair.cases, &pair.controls})
            for (CountedPoint &point : survey->points)
                point.count = weight;
        const RatioModel weighted = fitted(pair);
        EXPECT_NEAR(weighted.interval(0.9).upper / single.interval(0.9).upper, 1, 0.005);
        EXPECT_NEAR(weighted.field.covariance(0) / single.field.covariance(0), 1, 0.05);
    }
}

TEST(Comparison, EffortThatVariesIsNoDifference)
{
    const auto effort = [](const Point &p) { return p.x < 3000 ? 0.25 : 1.0; };
    DrawnPair pair = draw({}, effort, 1);
    EXPECT_TRUE(fitted(pair).varies());
    pair.cases.effort = fieldOf(effort);
    const RatioModel model = fitted(pair);
    EXPECT_FALSE(model.varies());
    EXPECT_TRUE(model.interval(0.99).holds(0.4));
}

TEST(Comparison, ACovariateHasItsEffectAndAnIdleOneLeavesTheMapFlat)
{
    const auto stripes = [](const Point &p) { return std::sin(p.x / 150); };
    const auto fit = [&](double slope) {
        const DrawnPair pair = draw(
            {}, [&](const Point &p) { return std::exp(slope * stripes(p)); }, 4);
        return fitRatio(pairSurveys(pair.cases, pair.controls), {{"stripes", fieldOf(stripes)}});
    };
    const RatioModel model = fit(0.7);
    const EffectSummary effect = summarise(model.trend).front();
    EXPECT_NEAR(effect.estimate, 0.7, 2.5 * effect.standardError);
    EXPECT_LT(effect.standardError, 0.1);
    const Raster ratio = mapRatio(model, Window(county), {true, 1, 0.9, 50}).ratio;
    EXPECT_NEAR(std::log(valueAt(ratio, {3063, 3000}) / valueAt(ratio, {2592, 3000})), 2 * effect.estimate, 0.15);
    const RatioModel idle = fit(0);
    EXPECT_EQ(mapRatio(idle, Window(county), {true, 1, 0.9, 200}).ratio.largest(), 1);
    EXPECT_EQ(summarise(idle.trend).size(), 1U);
}

TEST(Comparison, IsTheSameOnOneThread)
{
    const Raster onAll = carryOut(trialCalled("Districts"), fallenInWest, 1).map.upper;
    const ThreadLimit one(1);
    EXPECT_LT(largestDifference(carryOut(trialCalled("Districts"), fallenInWest, 1).map.upper, onAll), 1e-9);
}

TEST(Pairing, TakesTheGroundThatBothSearchedOrElseSquaresThatHoldSomeOfEach)
{
    const auto basisOf = [](const char *name) {
        const DrawnPair pair = draw(trialCalled(name), even, 1);
        return pairSurveys(pair.cases, pair.controls).basis;
    };
    EXPECT_EQ(basisOf("Overlapping surveys"), Basis::Places);
    EXPECT_EQ(basisOf("Counts in the same plots"), Basis::Plots);
    EXPECT_EQ(basisOf("Black and white squares"), Basis::Squares);
    EXPECT_EQ(basisOf("New plots each year"), Basis::Squares);
}

TEST(Pairing, RefusesSurveysThatLieApartOrOnlyTouch)
{
    const auto from = [](double left, const Progress &progress = {}) {
        return pairSurveys(uniformIn(kilometre, 500, 1), uniformIn({left, 0, left + 1000, 1000}, 500, 2), progress);
    };
    EXPECT_THAT(refusal([&] { from(4000); }), HasSubstr("too far apart to compare: 3000 m lie between them"));
    EXPECT_THAT(refusal([&] { from(1000); }), HasSubstr("too far apart"));
    EXPECT_THAT(refusal([&] { from(995); }), HasSubstr("too far apart"));
    Log log;
    EXPECT_NEAR(from(850, Progress(log)).cases(), 75, 25);
    EXPECT_THAT(log.warnings, HasSubstr("may not hold elsewhere"));
}

TEST(Pairing, CountsPointsInTheOtherSurveysPlots)
{
    const Survey points = uniformIn({0, 0, 950, 1000}, 2000, 1);
    const Survey plots({{Window(Box{0, 0, 100, 100}), 7, 2}, {Window(Box{900, 0, 1000, 100}), 9}});
    const Pairing pairing = pairSurveys(plots, points);
    ASSERT_EQ(pairing.tallies.size(), 2U);
    EXPECT_EQ(pairing.tallies[0].controls, totalCount(pointsWithin(points.points, plots.plots[0].shape)));
    EXPECT_NEAR(pairing.tallies[0].offset, std::log(2), 1e-6);
    EXPECT_NEAR(pairing.tallies[1].offset, std::log(2), 1e-6);
}

TEST(Pairing, ThePlaceWithinAWindowIsInIt)
{
    for (int seed = 0; seed < 20; ++seed)
        EXPECT_TRUE(Locator(raggedWindow(seed)).contains(placeWithin(raggedWindow(seed))));
    const Window ring({{discAround({0, 0}, 100).rings()[0], {discAround({0, 0}, 90).rings()[0]}}});
    EXPECT_TRUE(Locator(ring).contains(placeWithin(ring)));
}

TEST(People, WhoLiveInVillagesRaiseNoAlarmButOneStrickenDistrictDoes)
{
    Random random(1);
    std::vector<Plot> districts;
    Survey cases({}, Window(county));
    const Grid grid = Grid::over(county, 750);
    for (Index cell = 0; cell < grid.size(); ++cell) {
        const Box box = grid.part({cell / grid.cols, cell % grid.cols, 1, 1}).bounds();
        districts.push_back({Window(box), 1000 + 2000 * random.uniform()});
        const Point village = random.within(box.grown(-20));
        for (Index left = random.poisson(districts.back().count / 100); left > 0; --left)
            cases.points.push_back({{village.x + 20 * random.uniform(), village.y + 20 * random.uniform()}});
    }
    const RatioModel model = fitRatio(pairWithPeople(cases, districts));
    EXPECT_FALSE(model.varies());
    EXPECT_TRUE(model.interval(0.99).holds(0.01));
    districts[27].count /= 5;
    const RatioMap map = mapRatio(fitRatio(pairWithPeople(cases, districts)), Window(county), {true, 1, 0.9, 150});
    EXPECT_GT(valueAt(map.lower, grid.centre(3, 3)), 2);
}

TEST(Comparison, OneSmallClusterAmongManyPointsIsMapped)
{
    DrawnPair pair{uniformIn(county, 1000, 1), uniformIn(county, 3000, 2)};
    for (const CountedPoint &point : uniformIn({1000, 1000, 1150, 1150}, 20, 3).points)
        pair.cases.points.push_back(point);
    const RatioMap map = mapRatio(fitted(pair), Window(county), {true, 1, 0.9, 50});
    EXPECT_GT(valueAt(map.lower, {1075, 1075}), 1);
    EXPECT_GT(valueAt(map.ratio, {1075, 1075}), 5);
    EXPECT_NEAR(valueAt(map.ratio, {3000, 3000}), 1, 0.2);
}

TEST(Comparison, TheUnitOfOnePatternsWeightsLeavesTheRelativeMapAsItIs)
{
    DrawnPair pair = draw({}, nearSource, 2);
    const Raster plain = mapRatio(fitted(pair), Window(county), {true, 1, 0.9, 200}).upper;
    for (CountedPoint &point : pair.controls.points)
        point.count = 100;
    EXPECT_LT(largestDifference(mapRatio(fitted(pair), Window(county), {true, 1, 0.9, 200}).upper, plain), 0.01);
}

TEST(Comparison, GroupsAndWeightsThatDifferBetweenThePatternsAreNoDifference)
{
    int alarms = 0;
    for (const char *name : {"Weights in the east", "Groups and uneven effort", "Districts' counts of households",
                             "Black and white squares"})
        for (int seed = 0; seed < 5; ++seed) {
            const DrawnPair pair = draw(trialCalled(name), even, seed);
            alarms +=
                (pair.controls.plots.empty() ? fitted(pair) : fitRatio(pairWithPeople(pair.cases, pair.controls.plots)))
                        .varies()
                    ? 1
                    : 0;
        }
    EXPECT_LE(alarms, 1);
}

TEST(Comparison, AStrayPointAndCoarsePlacesAreQuestioned)
{
    DrawnPair pair{uniformIn(kilometre, 200, 1), uniformIn(kilometre, 30, 2)};
    for (CountedPoint &village : pair.controls.points)
        village.count = 100 + std::round(village.x);
    pair.cases.points.push_back({{1e6, 1e6}});
    pair.cases.window = pair.controls.window = Window(Box{0, 0, 1e6, 1e6});
    Log log;
    fitRatio(pairSurveys(pair.cases, pair.controls, Progress(log)), {}, {}, Progress(log));
    EXPECT_THAT(log.warnings, ::testing::AllOf(HasSubstr("Remove any stray points"), HasSubstr("stand for villages")));
}

TEST(People, CasesWhereNobodyLivesAreCountedInAWarning)
{
    const Survey cases({{{100, 100}, 3}, {{200, 100}}, {{700, 100}, 2}}, Window(kilometre));
    Log log;
    const Pairing pairing = pairWithPeople(
        cases, {{Window(Box{0, 0, 500, 1000}), 80}, {Window(Box{500, 0, 1000, 1000}), 0}}, Progress(log));
    EXPECT_THAT(log.warnings, HasSubstr("2 of the 6 cases lie where the population is zero"));
    EXPECT_NEAR(fitRatio(pairing).overall, 4.0 / 80, 1e-9);
    EXPECT_THAT(refusal([&] {
                    pairWithPeople(cases, {{Window(Box{0, 500, 500, 1000}), 80}});
                }),
                HasSubstr("All 6 cases"));
}

} // namespace ppkrige::test
