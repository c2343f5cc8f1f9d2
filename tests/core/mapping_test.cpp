#include "core/support/text.h"
#include "tests/support/fixtures.h"

#include <atomic>
#include <future>

namespace ppkrige::test {
namespace {

Survey transformed(const Survey &survey, double factor, const Point &shift)
{
    const auto move = [&](Point &point) { point = {shift.x + factor * point.x, shift.y + factor * point.y}; };
    PointPattern points = survey.points;
    std::for_each(points.begin(), points.end(), move);
    Polygon polygon{survey.window.rings().at(0), {survey.window.rings().at(1)}};
    std::for_each(polygon.outline.begin(), polygon.outline.end(), move);
    std::for_each(polygon.holes[0].begin(), polygon.holes[0].end(), move);
    return {points, Window({polygon})};
}

Raster estimated(const Survey &survey, double cellSize, const Progress &progress = {})
{
    MapOptions options;
    options.cellSize = cellSize;
    return mapIntensity(survey, fitSurvey(survey, {}, progress.part(0, 0.3)), survey.window, options,
                        progress.part(0.3, 1))
        .intensity;
}

Survey holed()
{
    Random random(1);
    return simulated(Window({{blob({500, 500}, 400, 500, random), {blob({500, 500}, 50, 100, random)}}}), paperProcess,
                     1);
}

} // namespace

TEST(Mapping, MovingTheDataOrChangingTheUnitChangesNothing)
{
    const Raster map = estimated(holed(), 10);
    EXPECT_LT(largestDifference(map, estimated(transformed(holed(), 1, {5e5, 5.3e6}), 10)), 1e-5 * map.largest());
    for (const double factor : {1e-3, 3.28084}) {
        Raster scaled = estimated(transformed(holed(), factor, {}), 10 * factor);
        scaled.assign([&](Index cell) { return scaled[cell] * square(factor); });
        EXPECT_LT(largestDifference(map, scaled), 1e-5 * map.largest());
    }
}

TEST(Mapping, IsTheSameOnAnyNumberOfThreadsAndSideBySide)
{
    const auto run = [](int threads) {
        const ThreadLimit limit(threads);
        return estimated(holed(), 2);
    };
    auto other = std::async(std::launch::async, run, 1);
    EXPECT_EQ(largestDifference(run(2), other.get()), 0);
}

TEST(Mapping, ProgressMovesForwardInManySteps)
{
    Log log;
    estimated(holed(), 10, Progress(log));
    EXPECT_TRUE(std::is_sorted(log.fractions.begin(), log.fractions.end()));
    EXPECT_GT(log.fractions.size(), 20U);
    EXPECT_GT(log.fractions.back(), 0.9);
}

TEST(Mapping, AutomaticCellsPassAScreensOnlyForManyPoints)
{
    const ModelOptions needles = given(std::make_shared<MixtureModel>(std::vector<Gaussian>{{1, 0.5}}));
    for (const auto &[intensity, cell] : {std::pair{1e-3, 2.0}, {0.05, 1.0}}) {
        const Survey survey = simulated(Window(kilometre), {Process::Poisson, intensity}, 1);
        EXPECT_EQ(mapOf(survey, needles, 0).intensity.grid().cell, cell);
    }
}

TEST(Mapping, CanBeCancelledAtAnyCheckpoint)
{
    struct Fuse : Feedback {
        mutable std::atomic<long> left{0};
        bool cancelled() const override { return --left < 0; }
    } fuse;
    estimated(holed(), 4);
    fuse.left = 1L << 30U;
    estimated(holed(), 4, Progress(fuse));
    const long checkpoints = (1L << 30U) - fuse.left;
    for (int share = 0; share < 10; ++share) {
        fuse.left = checkpoints * share / 10;
        EXPECT_THROW(estimated(holed(), 4, Progress(fuse)), Cancelled);
    }
}

TEST(Mapping, SurveyedGroundOutsideTheRegionInformsTheMap)
{
    const Survey survey = simulated(chequerboard({0, 0, 6000, 6000}, 24), paperProcess, 1);
    const SurveyModel fitted = fitSurvey(survey, given(paperModel()));
    MapOptions options;
    options.cellSize = 5;
    const Raster whole = mapIntensity(survey, fitted, Window(survey.window.bounds()), options).intensity;
    const Raster part = mapIntensity(survey, fitted, Window(Box{3000, 3000, 3500, 3500}), options).intensity;
    EXPECT_LT(largestDifference(part, whole.part(whole.grid().blockOf(part.grid()))), 1e-3 * fitted.intensity);
}

TEST(Mapping, TilesMatchTheSingleMap)
{
    const Box box{0, 0, 6000, 3000};
    for (const ModelPtr &model : {paperModel(), ModelPtr(std::make_shared<MaternModel>(1e-6, 100))}) {
        const Survey survey = simulated(chequerboard(box, 24), paperProcess, 1);
        ModelOptions known = given(model);
        known.intensity = 5e-4;
        const SurveyModel fitted = fitSurvey(survey, known);
        MapOptions options;
        options.cellSize = 14;
        const Raster whole = mapIntensity(survey, fitted, Window(box), options).intensity;
        Index cells = 0;
        for (const Box &extent :
             {Box{-50, 0, 1234, 3000}, {1234, 0, 3000, 1500}, {1234, 1500, 3000, 3000}, {3000, -10, 7000, 3000}}) {
            options.extent = extent;
            const Raster tile = mapIntensity(survey, fitted, Window(box), options).intensity;
            EXPECT_LT(largestDifference(tile, whole.part(whole.grid().blockOf(tile.grid()))), 1e-3 * 5e-4);
            cells += tile.size();
        }
        EXPECT_EQ(cells, whole.size());
    }
}

TEST(Mapping, ATileChoosesTheCellSizeOfTheWholeMap)
{
    const Survey survey = simulated(Window(kilometre), paperProcess, 1);
    const Window west(Box{0, 0, 400, 1000});
    MapOptions tile;
    tile.extent = Box{0, 0, 100, 1000};
    for (const std::optional<double> &intensity : {std::optional<double>(), std::optional(5e-4)}) {
        ModelOptions options = given(paperModel());
        options.intensity = intensity;
        const SurveyModel fitted = fitSurvey(survey, options);
        EXPECT_EQ(mapIntensity(survey, fitted, west, tile).intensity.grid().cell,
                  mapIntensity(survey, fitted, west).intensity.grid().cell);
    }
}

TEST(Mapping, WarnsWhenMuchOfTheRegionIsOutOfRange)
{
    const Survey survey = simulated(Window(kilometre), paperProcess, 1);
    const SurveyModel fitted = fitSurvey(survey, given(paperModel()));
    Log log;
    mapIntensity(survey, fitted, Window(kilometre.grown(100)), {}, Progress(log));
    EXPECT_EQ(log.warnings, "");
    mapIntensity(survey, fitted, Window(Box{0, 0, 2600, 1000}), {}, Progress(log));
    EXPECT_THAT(log.warnings, HasSubstr("50 % of the region"));
    const IntensityMap far = mapIntensity(survey, fitted, Window(Box{1e6, 0, 1e6 + 500, 500}));
    EXPECT_NEAR(far.intensity[0] / fitted.intensity, 1, 0.15);
}

TEST(Mapping, ClampRemovesNegativesAndSaysWhatItAdded)
{
    const Survey survey = simulated(Window(kilometre), paperProcess, 1);
    const Raster raw = mapOf(survey, given(paperModel()), 20).intensity;
    ASSERT_LT(*std::min_element(raw.begin(), raw.end()), 0);
    Log log;
    const Raster clamped = estimated(survey, 20, Progress(log));
    EXPECT_EQ(*std::min_element(clamped.begin(), clamped.end()), 0);
    const double added = clamped.grid().cellArea() * clamped.sum() - survey.count();
    EXPECT_THAT(log.notes, HasSubstr("to zero adds " + toText(added, 2)));
}

} // namespace ppkrige::test
