#include "core/survey/gap_depth.h"
#include "tests/support/survey_trials.h"

namespace ppkrige::test {
namespace {

struct Mapped {
    SurveyModel fitted;
    IntensityMap map;
    Log log;

    Mapped(const Survey &survey, const Box &region, double cell, const ModelOptions &model = logGaussian())
    {
        MapOptions options;
        options.cellSize = cell;
        options.wantError = true;
        fitted = fitSurvey(survey, model, Progress(log));
        map = mapIntensity(survey, fitted, Window(region), options, Progress(log));
    }
};

double lowest(const Raster &raster) { return *std::min_element(raster.begin(), raster.end()); }

double heldBy(const Raster &intensity, const Window &ground)
{
    return dot(intensity, coverage(ground, intensity.grid()));
}

/// The mean squared error over the variance of the truth, after scaling both to one total.
double shareMissed(const Raster &map, const Raster &truth)
{
    const auto cells = static_cast<double>(truth.size());
    Raster off(truth.grid());
    off.assign([&, scale = truth.sum() / map.sum()](Index cell) { return scale * map[cell] - truth[cell]; });
    return dot(off, off) / (dot(truth, truth) - square(truth.sum()) / cells);
}

/// A given model, which spares a test the fit.
ModelOptions givenField()
{
    ModelOptions options = logGaussian();
    options.model = paperModel();
    options.latent = {{{{0.4, 20, 0.2}, {2, 130, 0.8}}, {}, 0, {}}, {}};
    return options;
}

} // namespace

TEST(LogPredictor, IsPositiveHoldsTheCountAndReturnsToTheMeanFarFromData)
{
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        const Survey survey = simulated(raggedWindow(seed), paperProcess, seed);
        const Mapped result(survey, {0, 0, 5000, 1000}, 20);
        const IntensityMap &map = result.map;
        ASSERT_EQ(map.predictor, PredictorKind::LogGaussian);
        EXPECT_GT(lowest(map.intensity), 0);
        EXPECT_GT(lowest(map.error), 0);
        EXPECT_NEAR(heldBy(map.intensity, survey.window) / survey.count(), 1, 1e-6);
        EXPECT_NEAR(map.intensity(25, 249) * survey.window.area() / survey.count(), 1, 0.05);
        EXPECT_TRUE(std::is_sorted(result.log.fractions.begin(), result.log.fractions.begin() + 10));
    }
}

TEST(LogPredictor, MovingTheDataOrChangingUnitsChangesNothing)
{
    const Survey survey = simulated(chequerboard(kilometre, 5), paperProcess, 1);
    const Raster want = mapOf(survey, logGaussian(), 20).intensity;
    for (const auto &[factor, shift] : {std::pair{1.0, 5.3e6}, {1 / 0.3048, -731.3}}) {
        const Box box{shift, shift, shift + 1000 * factor, shift + 1000 * factor};
        Survey moved(survey.points, chequerboard(box, 5));
        for (CountedPoint &point : moved.points)
            point = {{shift + factor * point.x, shift + factor * point.y}};
        Raster got = Mapped(moved, box, 20 * factor).map.intensity;
        got.assign([&, area = square(factor)](Index cell) { return got[cell] * area; });
        EXPECT_LT(largestDifference(got, want), 1e-3 * want.largest()) << factor;
    }
}

TEST(LogPredictor, GivesOneMapOnCellsOfAnySize)
{
    const Survey survey = simulated(chequerboard(kilometre, 5), paperProcess, 2);
    const Raster coarse = mapOf(survey, givenField(), 10).intensity;
    Raster fine = mapOf(survey, givenField(), 5).intensity.merged(2);
    fine.assign([&](Index cell) { return fine[cell] / 4; });
    EXPECT_LT(shareMissed(coarse, fine), 0.01);
}

TEST(LogPredictor, BeatsTheLinearOneOnALogGaussianPatternAndKnowsItsError)
{
    const Grid grid = Grid::over(kilometre, 10);
    std::vector<double> ratios;
    std::vector<double> covered;
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        const Simulation truth = simulate(Window(kilometre), {Process::LogGaussian, 3e-3, 80, 0, 2}, seed, grid);
        const Survey survey(truth.points, Window(kilometre));
        const IntensityMap map = Mapped(survey, kilometre, grid.cell).map;
        const Raster linear = mapOf(survey, {}, grid.cell).intensity;
        ratios.push_back(shareMissed(map.intensity, truth.intensity) / shareMissed(linear, truth.intensity));
        for (Index cell = 0; cell < grid.size(); ++cell)
            covered.push_back(std::abs(map.intensity[cell] - truth.intensity[cell]) < 1.645 * map.error[cell] ? 1 : 0);
    }
    EXPECT_LT(mean(ratios), 0.9);
    EXPECT_NEAR(mean(covered), 0.9, 0.06);
}

TEST(LogPredictor, RaisesNoHotspotBetweenPlotsThatNoneHasSeen)
{
    for (const Trial &trial : {Trial{Design::RandomPlots, 0.02, Pattern::Clustered, 5000, Records::Located},
                               Trial{Design::OneBlock, 0.5, Pattern::Clustered, 5000, Records::Counted}}) {
        const TrialResult result = runTrial(trial, 1);
        EXPECT_LT(result.logGaussianError, 1.2 * result.fittedError) << describe(trial);
    }
}

TEST(LogPredictor, HasNoStepAtTheEdgeOfTheSurvey)
{
    const Survey survey = simulated(bands(kilometre, 1), paperProcess, 1);
    const Raster map = mapOf(survey, givenField(), 4).intensity;
    const auto meanChangeAfter = [&](Index col) {
        std::vector<double> changes;
        for (Index row = 0; row < map.rows(); ++row)
            changes.push_back(std::abs(std::log(map(row, col + 1) / map(row, col))));
        return mean(changes);
    };
    EXPECT_LT(meanChangeAfter(124), meanChangeAfter(122) + meanChangeAfter(126));
}

TEST(GapDepth, IsTheDistanceToSeenGround)
{
    const Box seen{400, 300, 550, 700};
    const Grid grid = Grid::over(kilometre, 10);
    const Raster depth = depthInGaps(bin(Survey({}, Window(seen)), grid));
    for (Index cell = 0; cell < grid.size(); ++cell) {
        const Point at = grid.centre(cell / grid.cols, cell % grid.cols);
        const double want =
            std::hypot(at.x - std::clamp(at.x, seen.left, seen.right), at.y - std::clamp(at.y, seen.bottom, seen.top));
        ASSERT_NEAR(depth[cell], want, 0.03 * want + 0.25 * grid.cell);
    }
}

TEST(LogPredictor, MapsRandomAndRegularPatternsNearlyFlatAndSaysThatNoClusteringShows)
{
    int clustered = 0;
    std::vector<double> spans;
    for (std::uint64_t seed = 0; seed < 10; ++seed)
        for (const ProcessOptions &process : {ProcessOptions{Process::Poisson, 5e-4}, {Process::HardCore, 3e-4, 20}}) {
            const Mapped result(simulated(chequerboard(kilometre, 4), process, seed), kilometre, 50);
            spans.push_back(result.map.intensity.largest() / lowest(result.map.intensity));
            clustered += result.log.notes.find("no cl") == std::string::npos ? 1 : 0;
        }
    EXPECT_LT(median(spans), 1.15);
    EXPECT_LT(*std::max_element(spans.begin(), spans.end()), 2);
    EXPECT_LE(clustered, 1);
}

TEST(LogPredictor, ExtremeSurveysGiveAFiniteMapThatHoldsTheirCount)
{
    Random random(1);
    Survey ten({}, Window(kilometre));
    while (ten.points.size() < 10)
        ten.points.push_back({random.within({300, 300, 340, 340})});
    Survey pile = simulated(Window(kilometre), paperProcess, 1);
    pile.points.push_back({{512, 256}, 1e6});
    Survey needle = simulated(Window(kilometre), {Process::Poisson, 2e-4}, 1);
    for (int k = 0; k < 20000; ++k)
        needle.points.push_back({random.within({700, 700, 700.5, 700.5})});
    Survey oneFullPlot = countedIn(scatteredSquares(kilometre, 60, 50, 1), {});
    oneFullPlot.plots[7].count = 500;
    const Survey onePlace({{{512, 256}, 1e6}}, Window(kilometre));
    for (const Survey &survey : {ten, pile, needle, oneFullPlot, onePlace}) {
        const Mapped result(survey, kilometre, 10);
        const Raster &map = result.map.intensity;
        SCOPED_TRACE(result.log.notes + result.log.warnings);
        EXPECT_TRUE(std::isfinite(map.sum() + result.map.error.sum()));
        EXPECT_GT(lowest(map), 0);
        EXPECT_NEAR(heldBy(map, survey.window) / survey.count(), 1, 1e-3);
        EXPECT_LT(map.sum() * 100 / (survey.count() * 1e6 / survey.window.area()), 1.5);
        EXPECT_THAT(result.log.warnings, ::testing::Not(HasSubstr("converge")));
    }
}

TEST(LogPredictor, ThatCannotConvergeGivesTheLinearMapWithAWarning)
{
    const Survey survey = simulated(Window(kilometre), paperProcess, 1);
    ModelOptions absurd = givenField();
    absurd.latent = {{{{100, 40, 200}, {100, 80, 200}, {100, 160, 200}}, {}, 0, {}}, {}};
    const Mapped result(survey, kilometre, 50, absurd);
    EXPECT_THAT(result.log.warnings, HasSubstr("did not converge, so the linear predictor is used"));
    EXPECT_EQ(result.map.predictor, PredictorKind::Linear);
    EXPECT_EQ(largestDifference(result.map.intensity, Mapped(survey, kilometre, 50, given(paperModel())).map.intensity),
              0);

    const auto behindTotals = [&](const ModelOptions &model) {
        return zoneTotals(survey, fitSurvey(survey, model), {zoneOf(kilometre.grown(100), survey)}, {0.9, 50})
            .back()
            .predictor;
    };
    EXPECT_EQ(behindTotals(absurd), PredictorKind::Linear);
    EXPECT_EQ(behindTotals(givenField()), PredictorKind::LogGaussian);
}

TEST(LogPredictor, MapsPlacesTimesASizeThatVariesOverTheGround)
{
    const auto sizeAt = [](const Point &point) { return 2 + 18 * square(point.x / 10000); };
    Survey survey = onHills(1500, 1);
    const Raster places = Mapped(survey, landscape, 80).map.intensity;
    Random random(1);
    for (CountedPoint &point : survey.points)
        point.count = 1 + static_cast<double>(random.poisson(sizeAt(point) - 1));
    Raster truth = trueIntensity(Pattern::SmoothTrend, 1);
    const Grid grid = truth.grid();
    truth.assign([&](Index cell) { return truth[cell] * sizeAt(grid.centre(cell / grid.cols, cell % grid.cols)); });
    const Raster map = Mapped(survey, landscape, grid.cell).map.intensity;
    EXPECT_LT(shareMissed(map, truth), 0.1 * shareMissed(places, truth));

    for (CountedPoint &point : survey.points)
        point.count *= 0.013;
    const Raster weighed = Mapped(survey, landscape, grid.cell).map.intensity;
    EXPECT_LT(shareMissed(weighed, map), 0.01);
    EXPECT_NEAR(weighed.sum() / map.sum(), 0.013, 1e-6);
}

TEST(LogPredictor, TheNoiseOfARichSiteDoesNotDrownTheCountsOfAPoorOne)
{
    const std::array<double, 4> perPlot{150, 0.2, 8, 0.3};
    Random random(1);
    std::vector<Plot> plots;
    for (int k = 0; k < 144; ++k) {
        const Point corner =
            Point{3000.0 * (k % 2) + 150.0 * (k / 4 % 6), 3000.0 * (k / 2 % 2) + 150.0 * std::floor(k / 24.0)};
        const auto count = random.poisson(perPlot[k % 4] * std::exp(0.7 * random.normal()));
        plots.push_back({Window(Box{corner.x, corner.y, corner.x + 50, corner.y + 50}), static_cast<double>(count)});
    }
    const Raster map = Mapped(Survey(plots), {0, 0, 4000, 4000}, 50).map.intensity;
    for (int site = 0; site < 4; ++site) {
        double counted = 0;
        double mapped = 0;
        for (std::size_t k = site; k < plots.size(); k += 4) {
            counted += plots[k].count;
            mapped += heldBy(map, plots[k].shape);
        }
        EXPECT_NEAR(mapped, counted, 5 + 0.15 * counted) << site;
    }
}

TEST(LogPredictor, KeepsTheDetailOfAnIntensiveGridAmongSparsePlots)
{
    const Box box{0, 0, 6000, 6000};
    const Grid grid = Grid::over(box, 50);
    const Simulation truth = simulate(Window(box), {Process::LogGaussian, 3e-3, 150, 0, 1.5}, 1, grid);
    const Block intensive{2, 2, 10, 10};
    std::vector<Window> shapes;
    for (Index row = 0; row < grid.rows; ++row)
        for (Index col = 0; col < grid.cols; ++col)
            if ((row % 8 == 7 && col % 8 == 7) || !intensive.intersected({row, col, 1, 1}).empty())
                shapes.emplace_back(grid.part({row, col, 1, 1}).bounds());
    const Raster map = Mapped(countedIn(shapes, truth.points), box, grid.cell).map.intensity.part(intensive);
    const Raster want = truth.intensity.part(intensive);
    EXPECT_LT(shareMissed(map, want), 0.4);
    EXPECT_NEAR(map.sum() / want.sum(), 1, 0.15);
}

TEST(LogPredictor, ATileIsPartOfTheWholeMap)
{
    const Box box{0, 0, 4000, 4000};
    const Survey survey = simulated(chequerboard(box, 16), paperProcess, 1);
    ModelOptions model = givenField();
    model.intensity = paperProcess.intensity;
    const SurveyModel fitted = fitSurvey(survey, model);
    MapOptions options;
    options.cellSize = 25;
    const Raster whole = mapIntensity(survey, fitted, Window(box), options).intensity;
    for (const double corner : {2225.0, 2450.0, 2675.0}) {
        options.extent = {corner, 500, corner + 500, 4000 - corner};
        const Raster tile = mapIntensity(survey, fitted, Window(box), options).intensity;
        EXPECT_LT(largestDifference(tile, whole.part(whole.grid().blockOf(tile.grid()))), 0.01 * *model.intensity);
    }
}

TEST(LogPredictor, AGivenModelTakesTheMeanSizeOfTheGroupsOnGroundWithData)
{
    Survey survey = simulated(Window(kilometre), paperProcess, 1);
    for (CountedPoint &point : survey.points)
        point.count = point.x < 700 ? 5 : 90;
    survey.effort = fieldOf([](const Point &point) { return point.x < 700 ? 1 : 0; });
    const Window seen(Box{0, 0, 700, 1000});
    const double count = totalCount(pointsWithin(survey.points, seen));
    ModelOptions ofSingles = givenField();
    ofSingles.latent = {ofSingles.latent.value_or(LatentModel()).field, GroupSizes()};
    ofSingles.intensity = count / seen.area();
    EXPECT_NEAR(heldBy(Mapped(survey, kilometre, 20, ofSingles).map.intensity, seen) / count, 1, 0.05);
    ofSingles.partial = true;
    EXPECT_THAT(Mapped(survey, kilometre, 20, ofSingles).log.warnings, HasSubstr("the given model's 1."));
}

TEST(LogPredictor, MapsIntensityPerUnitOfEffort)
{
    const auto effort = [](const Point &point) { return std::fmod(point.x, 2400) < 1200 ? 1 : 0.1; };
    Survey survey = onHills(6000, 2);
    survey.points = thinned(survey.points, effort, 1);
    survey.effort = fieldOf(effort);
    const Raster truth = trueIntensity(Pattern::SmoothTrend, 2);
    const Raster map = Mapped(survey, landscape, truth.grid().cell).map.intensity;
    EXPECT_LT(shareMissed(map, truth), 0.03);
    EXPECT_NEAR(heldBy(map, survey.window) / 6000, 1, 0.08);
}

TEST(FinestScale, ShowsNoStripOfTheSurvey)
{
    const Survey survey = simulated(bands(kilometre, 10), paperProcess, 1);
    MapOptions options;
    options.finestScale = 120;
    const Raster map = mapOf(survey, givenField(), 10, options).intensity;
    std::vector<double> ridges;
    for (Index row = 0; row < map.rows(); ++row)
        for (Index col = 12; col < 90; col += 10)
            ridges.push_back(std::log(square(map(row, col)) / (map(row, col - 5) * map(row, col + 5))) / 2);
    EXPECT_NEAR(mean(ridges), 0, 0.03);
}

TEST(FinestScale, SmoothsAMaternMapGraduallyAndAlikeInTiles)
{
    const Box box{0, 0, 6000, 2000};
    const Survey survey = simulated(Window(box), paperProcess, 1);
    ModelOptions model = given(makeModel(Family::Matern, {{{"kappa", 5e-4}, {"radius", 100}}, {}}));
    model.intensity = paperProcess.intensity;
    const auto mapAt = [&](double scale, std::optional<Box> extent = {}) {
        MapOptions options;
        options.cellSize = 25;
        options.finestScale = scale;
        options.extent = extent;
        return mapIntensity(survey, fitSurvey(survey, model), Window(box), options).intensity;
    };
    EXPECT_NEAR(mapAt(99).largest() / mapAt(101).largest(), 1, 0.02);
    const Raster whole = mapAt(600);
    const Raster tile = mapAt(600, Box{2800, 800, 3200, 1200});
    EXPECT_LT(largestDifference(tile, whole.part(whole.grid().blockOf(tile.grid()))), 1e-3 * *model.intensity);
}

TEST(FinestScale, LeavesTheWideTermAloneUnderBothPredictors)
{
    const Raster hills = trueIntensity(Pattern::SmoothTrend, 1);
    const auto chance = [&, top = hills.largest()](const Point &point) {
        return hills(hills.grid().rowOf(point.y), hills.grid().colOf(point.x)) / top;
    };
    const Survey survey(thinned(simulate(Window(landscape), {Process::Thomas, 3e-4, 30, 15}, 1).points, chance, 1),
                        Window(landscape));
    MapOptions smooth;
    smooth.finestScale = 500;
    smooth.wantError = true;
    MapOptions sharp;
    sharp.wantError = true;
    smooth.cellSize = sharp.cellSize = hills.grid().cell;
    SurveyModel fitted = fitSurvey(survey, logGaussian());
    for (const PredictorKind kind : {PredictorKind::LogGaussian, PredictorKind::Linear}) {
        const IntensityMap map = mapIntensity(survey, fitted, survey.window, smooth);
        const IntensityMap whole = mapIntensity(survey, fitted, survey.window, sharp);
        EXPECT_EQ(map.predictor, kind);
        EXPECT_LT(shareMissed(map.intensity, hills), 0.15);
        EXPECT_GT(shareMissed(whole.intensity, hills), 1);
        EXPECT_NEAR(heldBy(map.intensity, survey.window) / survey.count(), 1, 0.02);
        EXPECT_LT(map.error.sum(), 0.5 * whole.error.sum());
        fitted.latent.reset();
    }
}

} // namespace ppkrige::test
