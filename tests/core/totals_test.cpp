#include "core/validation/folds.h"
#include "tests/support/fixtures.h"

namespace ppkrige::test {
namespace {

double coverageOn(const ProcessOptions &process)
{
    std::vector<double> covered;
    for (int seed = 0; seed < 5; ++seed)
        for (const auto &[total, truth] : halfSurveyedZones(process, seed))
            covered.push_back(total.interval.holds(truth) ? 1 : 0);
    return mean(covered);
}

} // namespace

TEST(CountInterval, MatchesTablesOfItsLaws)
{
    EXPECT_EQ(countInterval({10, 10}, 0.9).lower, 5);
    EXPECT_EQ(countInterval({10, 10}, 0.9).upper, 15);
    // The geometric law with mean 9 exceeds n with chance 0.9^(n + 1).
    EXPECT_EQ(countInterval({9, 90}, 0.9).upper, std::ceil(std::log(0.05) / std::log(0.9)) - 1);
    EXPECT_NEAR(countInterval({1e9, 1e12}, 0.9).upper, 1e9 + 1.645e6, 3e3);
}

TEST(Totals, CoverTheTruthOnThomasPatterns) { EXPECT_NEAR(coverageOn({Process::Thomas, 8e-4, 30, 20}), 0.91, 0.05); }

TEST(Totals, CoverTheTruthOnLogGaussianPatterns)
{
    EXPECT_NEAR(coverageOn({Process::LogGaussian, 8e-4, 100, 0, 1}), 0.91, 0.05);
}

TEST(Totals, CoverTheTruthOnPoissonPatterns) { EXPECT_NEAR(coverageOn({Process::Poisson, 8e-4}), 0.91, 0.04); }

TEST(Totals, KeepTheirErrorAndWarnWhenEdgesCutCellsWiderThanTheClusters)
{
    const Box box{0, 0, 3000, 3000};
    const Window window = chequerboard(box, 10);
    const Grid board = Grid::over(box, 500);
    for (const ModelOptions &model : {ModelOptions(), logGaussian()}) {
        std::vector<double> covered;
        for (std::uint64_t seed = 11; seed < 15; ++seed) {
            const PointPattern all = simulated(Window(box), {Process::LogGaussian, 8e-4, 40, 0, 2}, seed).points;
            const Survey survey(pointsWithin(all, window), window);
            const SurveyModel fitted = fitSurvey(survey, model);
            std::vector<Zone> zones;
            for (Index k = 0; k < board.size(); ++k)
                zones.push_back(zoneOf(board.part({k / board.cols, k % board.cols, 1, 1}).bounds(), survey));
            Log log;
            zoneTotals(survey, fitted, zones, {0.9, 35}, Progress(log));
            EXPECT_EQ(log.warnings, "");
            const auto totals = zoneTotals(survey, fitted, zones, {0.9, 410}, Progress(log));
            EXPECT_THAT(log.warnings, HasSubstr("smaller cell size"));
            const Raster truth = bin(Survey(all, Window(box)), board).counts;
            for (Index k = 0; k < board.size(); ++k)
                covered.push_back(totals[k].interval.holds(truth[k]) ? 1 : 0);
        }
        EXPECT_NEAR(mean(covered), 0.9, 0.06);
    }
}

TEST(Totals, OfPartOfOneWideCellHaveTheMomentsOfTheProcess)
{
    // Clusters of 20 points and a few metres: a count's variance is 21 times its mean.
    const auto model = std::make_shared<MixtureModel>(std::vector<Gaussian>{{20 / (1e-3 * pi * 25), 5}});
    const Survey survey = simulated(Window(Box{0, 0, 1000, 500}), {Process::Poisson, 1e-3}, 1);
    ModelOptions options = given(model);
    options.intensity = 1e-3;
    const ZoneTotal total =
        zoneTotals(survey, fitSurvey(survey, options), {zoneOf({0, 700, 200, 900}, survey)}, {0.9, 500}).at(0);
    EXPECT_NEAR(total.total, 40, 0.1);
    EXPECT_NEAR(square(total.standardError) / total.total, 21, 1);
}

TEST(Totals, OfASurveyedZoneIsItsCountAndNoLimitIsUnderTheCount)
{
    const Survey survey = simulated(bands(kilometre, 2), paperProcess, 1);
    const Box surveyed{10, 10, 240, 900};
    const auto totals =
        zoneTotals(survey, fitSurvey(survey, {}),
                   {zoneOf(surveyed, survey), zoneOf(kilometre, survey), zoneOf({300, 300, 300.5, 300.5}, survey), {}});
    EXPECT_EQ(totals[0].total, totalCount(pointsWithin(survey.points, Window(surveyed))));
    EXPECT_EQ(totals[0].standardError, 0);
    EXPECT_EQ(totals[0].interval.upper, totals[0].total);
    EXPECT_NEAR(totals[1].surveyed, 0.5, 1e-12);
    EXPECT_EQ(totals[1].observed, survey.count());
    EXPECT_GE(totals[1].interval.lower, survey.count());
    EXPECT_GT(totals[2].total, 0);
    EXPECT_LT(totals[2].total, 0.01);
}

TEST(Totals, FarFromTheSurveyHaveTheMomentsOfTheProcess)
{
    const Survey survey = simulated(Window(kilometre), paperProcess, 1);
    ModelOptions known = given(paperModel());
    known.intensity = 5e-4;
    const ZoneTotal far =
        zoneTotals(survey, fitSurvey(survey, known), {zoneOf({1e6, 0, 1e6 + 2e4, 2e4}, survey)}).at(0);
    EXPECT_NEAR(far.total, 2e5, 1);
    EXPECT_NEAR(far.standardError / std::sqrt(2e5 * 51), 1, 0.01);
}

TEST(Totals, CountAPointOnASharedEdgeOnce)
{
    Survey survey = simulated(Window(kilometre), paperProcess, 1);
    survey.points.push_back({{500, 500}});
    const auto totals = zoneTotals(survey, fitSurvey(survey, {}),
                                   {zoneOf({0, 0, 500, 1000}, survey), zoneOf({500, 0, 1000, 1000}, survey)});
    EXPECT_EQ(totals[0].total + totals[1].total, survey.count());
}

TEST(Totals, AddThePointsThatWereMissed)
{
    Survey survey = simulated(Window(kilometre), {Process::Poisson, 1e-3}, 1);
    survey.effort = fieldOf([](const Point &) { return 0.25; });
    const std::vector<Zone> zones{zoneOf(kilometre, survey)};
    const ZoneTotal total = zoneTotals(survey, fitSurvey(survey, given(std::make_shared<MixtureModel>())), zones).at(0);
    EXPECT_NEAR(total.total, 4 * survey.count(), 0.1);
    EXPECT_NEAR(total.standardError, std::sqrt(survey.count() * 0.75) / 0.25, 0.1);
}

TEST(CrossValidation, PrefersKrigingOnClustersAndNothingOnRandomPoints)
{
    ValidationOptions options;
    options.cellSize = 10;
    const Survey survey = simulated(raggedWindow(1), {Process::Thomas, 2e-3, 30, 40}, 1);
    const Validation clustered = crossValidate(survey, options);
    double observed = 0;
    for (const ValidatedBlock &block : clustered.blocks)
        observed += block.observed;
    EXPECT_EQ(observed, survey.count());
    EXPECT_GT(clustered.advantageOver(ByFlatMap), 2);
    EXPECT_LT(clustered.scores(ByKriging).rmse, clustered.scores(ByFlatMap).rmse);
    EXPECT_GT(clustered.scores(ByKriging).coverage, 0.8);
    EXPECT_NEAR(clustered.scores(ByFlatMap).logScore, 0, 1e-12);
    const Validation random = crossValidate(simulated(Window(kilometre), {Process::Poisson, 1e-3}, 1), options);
    EXPECT_NEAR(random.scores(ByKriging).logScore, 0, 0.01);
    EXPECT_NEAR(random.scores(ByKernel).logScore, 0, 0.01);
}

TEST(CrossValidation, HidesTheBlocksFromTheFit)
{
    ValidationOptions options;
    options.cellSize = 25;
    options.blockSize = 250;
    Survey survey = simulated(Window(kilometre), paperProcess, 1);
    const ValidatedBlock before = crossValidate(survey, options).blocks.at(0);
    survey.points.push_back({{100, 900}, 300});
    const ValidatedBlock after = crossValidate(survey, options).blocks.at(0);
    EXPECT_EQ(after.observed, before.observed + 300);
    EXPECT_EQ(after.forecasts[ByKriging].predicted, before.forecasts[ByKriging].predicted);
}

TEST(CrossValidation, IsTheSameWithTheFoldsSideBySideOrInTurn)
{
    ValidationOptions options;
    options.cellSize = 25;
    options.blockSize = 250;
    const Survey survey = simulated(Window(kilometre), paperProcess, 1);
    const Validation together = crossValidate(survey, options);
    // Enough for one fold of 40 by 40 cells.
    options.memory = 5e5;
    const Validation inTurn = crossValidate(survey, options);
    for (const Contender contender : {ByKriging, ByKernel, ByFlatMap}) {
        EXPECT_EQ(together.scores(contender).logScore, inTurn.scores(contender).logScore);
        EXPECT_EQ(together.scores(contender).rmse, inTurn.scores(contender).rmse);
    }
}

TEST(CrossValidation, WorksOnCountsInPlots)
{
    const Survey survey = countedIn(scatteredSquares(kilometre, 350, 25, 1),
                                    simulate(Window(kilometre), {Process::Thomas, 5e-3, 60, 300}, 1).points);
    ValidationOptions options;
    options.cellSize = 15;
    EXPECT_GT(crossValidate(survey, options).advantageOver(ByFlatMap), 2);
}

TEST(CrossValidation, BlocksFollowTheGaps)
{
    EXPECT_NEAR(defaultBlockSize(chequerboard(kilometre, 8)), 125, 30);
    EXPECT_NEAR(defaultBlockSize(bands(kilometre, 10)), 50, 15);
}

TEST(CrossValidation, RefusesTooFewPointsWithTheNumberNeeded)
{
    Survey survey = simulated(Window(kilometre), {Process::Poisson, 1e-4}, 1);
    survey.points.resize(12);
    EXPECT_THAT(refusal([&] { crossValidate(survey); }), HasSubstr("at least 13 points"));
}

} // namespace ppkrige::test
