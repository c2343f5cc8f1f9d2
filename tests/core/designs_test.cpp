#include "tests/support/survey_trials.h"

namespace ppkrige::test {

TEST(Designs, EachGivesAMapNearThatOfTheTrueModelAndIntervalsThatCover)
{
    const std::vector<Trial> trials{{Design::SquareGrid, 0.001, Pattern::SmoothTrend, 5000, Records::Located},
                                    {Design::SquareGrid, 0.001, Pattern::SmoothTrend, 5000, Records::Counted},
                                    {Design::SquareGrid, 0.001, Pattern::Groups, 50000, Records::Located},
                                    {Design::StaggeredGrid, 0.02, Pattern::Groups, 50000, Records::Counted},
                                    {Design::Subplots, 0.02, Pattern::Clustered, 500, Records::Counted},
                                    {Design::Strips, 0.02, Pattern::Groups, 500, Records::Located},
                                    {Design::RandomPlots, 0.5, Pattern::Clustered, 5000, Records::Located},
                                    {Design::OneBlock, 0.5, Pattern::Groups, 500, Records::Counted}};
    std::vector<TrialResult> results(trials.size());
    forEachTask(length(trials), {}, [&](Index k) { results[k] = runTrial(trials[k], 2); });
    for (std::size_t k = 0; k < trials.size(); ++k) {
        SCOPED_TRACE(describe(trials[k]) + ": " + results[k].model);
        for (const double error : {results[k].fittedError, results[k].logGaussianError}) {
            EXPECT_FALSE(results[k].farFromTrueModel(error));
            EXPECT_LT(error, results[k].flatError);
        }
        EXPECT_GE(results[k].coverage, 0.75);
        EXPECT_EQ(results[k].warned, 0);
    }
}

TEST(Designs, OnAGridOfSmallPlotsTheFitKeepsTheHeightOfTheTrend)
{
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Raster truth = trueIntensity(Pattern::SmoothTrend, seed);
        const std::vector<Window> plots = plotsOf(Design::SquareGrid, 0.0016, seed);
        const Window window = countedIn(plots, {}).window;
        Random random(seed);
        const PointPattern trees = drawFrom(truth, window, 5000, random);
        const double variance = dot(truth, truth) / static_cast<double>(truth.size()) - 1;
        for (const Survey &survey : {Survey(trees, window), countedIn(plots, trees)})
            EXPECT_NEAR(fitSurvey(survey, {}).model->excess(0) / variance, 1.2, 0.4) << seed;
    }
}

TEST(Designs, ManySmallSquaresGiveNearlyTheMapOfThePoints)
{
    const Survey located = simulated(Window(kilometre), paperProcess, 3);
    const Grid lattice = Grid::over(kilometre, 12.5);
    std::vector<Window> squares;
    squares.reserve(lattice.size());
    for (Index k = 0; k < lattice.size(); ++k)
        squares.emplace_back(lattice.part({k / lattice.cols, k % lattice.cols, 1, 1}).bounds());
    const Raster want = mapOf(located, logGaussian(), 25).intensity;
    Raster off = mapOf(countedIn(squares, located.points), logGaussian(), 25).intensity;
    off.assign([&](Index cell) { return off[cell] - want[cell]; });
    EXPECT_LT(dot(off, off), 0.01 * dot(want, want));
}

TEST(Designs, TooFewPointsToShowTheirClustersStillGiveIntervalsThatCover)
{
    EXPECT_GE(runTrial({Design::Strips, 0.001, Pattern::Clustered, 50, Records::Counted}, 6).coverage, 0.75);
}

TEST(Designs, GroupsCountedInDistrictsLeaveTheGroundBetweenInDoubt)
{
    const TrialResult result = runTrial({Design::Strips, 0.5, Pattern::Groups, 500, Records::Counted}, 4);
    EXPECT_LT(result.logGaussianError, result.flatError / 2);
    EXPECT_GE(result.logGaussianCoverage, 0.75);
}

TEST(Designs, OneSmallBlockIsSaidToTellLittleOfTheRest)
{
    EXPECT_EQ(runTrial({Design::OneBlock, 0.02, Pattern::SmoothTrend, 500, Records::Located}, 1).warned, 1);
}

} // namespace ppkrige::test
