#include "core/survey/neighbours.h"
#include "core/survey/on_lines.h"
#include "tests/support/survey_trials.h"

namespace ppkrige::test {
namespace {

/// The squared error of the fitted map as a share of the variance of the hills, both scaled to a mean of one.
double errorOnHills(const Survey &survey, std::uint64_t seed)
{
    const Raster truth = trueIntensity(Pattern::SmoothTrend, seed);
    MapOptions options;
    options.cellSize = truth.grid().cell;
    Raster off = mapIntensity(survey, fitSurvey(survey, {}), Window(landscape), options).intensity;
    off.assign([&](Index cell) { return off[cell] * landscape.area() / survey.count() - truth[cell]; });
    return dot(off, off) / (dot(truth, truth) - static_cast<double>(truth.size()));
}

PointPattern rounded(PointPattern points, const Point &step)
{
    for (Point &point : points)
        point = {(std::floor(point.x / step.x) + 0.5) * step.x, (std::floor(point.y / step.y) + 0.5) * step.y};
    return points;
}

Projection unmoved()
{
    return {[](PointPattern &) {}, [](PointPattern &) {}};
}

} // namespace

TEST(Rounding, IsFoundDespiteStrayPlacesAndFewDecimals)
{
    PointPattern points = rounded(onHills(900, 1).points, {1000.0 / 3, 500});
    for (Point &point : points)
        point.x = std::round(point.x);
    const PointPattern exact = onHills(70, 2).points;
    points.insert(points.end(), exact.begin(), exact.end());
    const Rounding found = findRounding(placesOf(points)).value();
    EXPECT_NEAR(found.step.x, 1000.0 / 3, 0.1);
    EXPECT_NEAR(found.step.y, 500, 1e-9);
}

TEST(Rounding, ThatIsFineOrAbsentIsNotFound)
{
    for (std::uint64_t seed = 0; seed < 5; ++seed) {
        const PointPattern points = onHills(3000, seed).points;
        EXPECT_FALSE(findRounding(placesOf(points)));
        EXPECT_FALSE(findRounding(placesOf(rounded(points, {10, 10}))));
    }
}

TEST(Rounding, GivesSquaresThatAreCutToTheWindowAndKeepEveryPoint)
{
    Window window(Box{0, 0, 960, 1000});
    window.remove(Window(Box{300, 300, 500, 430}));
    const PointPattern points = rounded(simulated(window, {Process::Poisson, 5e-3}, 1).points, {100, 100});
    Rounding lattice{{50, 50}, {100, 100}};
    const Survey squares = countedInSquares({points, window}, lattice, unmoved()).value();
    EXPECT_EQ(squares.plots.size(), 98U);
    EXPECT_NEAR(squares.window.area(), window.area(), 1e-3);
    for (const Plot &plot : squares.plots)
        EXPECT_EQ(plot.count, totalCount(pointsWithin(points, plot.shape)));
}

TEST(Rounding, KeepsSquaresWholeIfTheirRecordsGoOnPastTheWindow)
{
    const PointPattern atlas = rounded(simulated(Window(kilometre), {Process::Poisson, 5e-3}, 1).points, {100, 100});
    const Window window(Box{140, 140, 860, 860});
    Rounding lattice{{50, 50}, {100, 100}};
    const Survey squares = countedInSquares({pointsWithin(atlas, window), window}, lattice, unmoved()).value();
    EXPECT_NEAR(squares.window.area(), 800 * 800, 1e-3);
    EXPECT_NEAR(squares.count() / squares.window.area(), 5e-3, 2e-4);
}

TEST(Rounding, LeavesTheHillsWhetherOrNotItsLatticeIsKnown)
{
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        Survey atlas = onHills(1500, seed);
        atlas.points = rounded(atlas.points, {1000, 1000});
        EXPECT_LT(errorOnHills(atlas, seed), 0.1) << seed;
        Rounding lattice = findRounding(placesOf(atlas.points)).value();
        EXPECT_LT(errorOnHills(countedInSquares(atlas, lattice, unmoved()).value(), seed), 0.1) << seed;
    }
}

TEST(Rounding, ToTheCentresOfScatteredPlotsLeavesTheHills)
{
    const std::vector<Window> shapes = plotsOf(Design::RandomPlots, 0.02, 1);
    Random random(1);
    const Window window = countedIn(shapes, {}).window;
    PointPattern centres;
    for (const Plot &plot :
         countedIn(shapes, drawFrom(trueIntensity(Pattern::SmoothTrend, 1), window, 2000, random)).plots)
        if (const Box &box = plot.shape.bounds(); plot.count > 0)
            centres.push_back({{(box.left + box.right) / 2, (box.bottom + box.top) / 2}, plot.count});
    const SurveyModel fitted = fitSurvey({centres, window}, {});
    EXPECT_GT(fitted.model->detail(), 1000);
    EXPECT_LT(fitted.dispersion, 2);
}

TEST(Rounding, ToTheNearestVillageIsQuestionedAndFlocksAreNot)
{
    Random random(1);
    Survey survey = onHills(5000, 1);
    std::vector<Point> villages(150);
    std::generate(villages.begin(), villages.end(), [&] { return random.within(landscape); });
    const NeighbourIndex index(villages);
    for (Point &point : survey.points)
        point = villages[index.nearest(point, 1).front().index];
    Log log;
    fitSurvey(survey, {}, Progress(log));
    EXPECT_THAT(log.warnings, HasSubstr("stands for the ground around it"));
    PointPattern flocks = onHills(150, 1).points;
    for (CountedPoint &flock : flocks)
        flock.count = std::ceil(std::exp(3 + random.normal()));
    EXPECT_FALSE(standForTheirSurroundings(flocks));
}

TEST(Rounding, ToTheObserversTrackIsUndoneAndTruePositionsAreLeft)
{
    std::vector<PointPattern> tracks(20);
    for (int line = 0; line < 20; ++line)
        tracks[line] = {{{250 + 500.0 * line, 0}}, {{250 + 500.0 * line, 10000}}};
    Random random(1);
    const Window strips = countedIn(plotsOf(Design::Strips, 0.1, 1), {}).window;
    PointPattern points = drawFrom(trueIntensity(Pattern::SmoothTrend, 1), strips, 3000, random);
    EXPECT_FALSE(spreadAcrossLines(points, tracks, 25, {}));
    for (Point &point : points)
        point.x = 250 + 500 * std::floor(point.x / 500) + 2 * random.normal();
    ASSERT_TRUE(spreadAcrossLines(points, tracks, 25, {}));
    EXPECT_EQ(pointsWithin(points, strips).size(), points.size());
    EXPECT_GT(fitSurvey({points, strips}, {}).model->detail(), 1000);
}

TEST(Table, OfPointsNearALatticeIsAsSharpAsItsKernel)
{
    Random random(1);
    PointPattern points;
    while (points.size() < 6000)
        points.push_back({{1000 * static_cast<double>(random.below(20)) + 500 + 3 * random.normal(),
                           1000 * static_cast<double>(random.below(20)) + 500 + 3 * random.normal()}});
    const Survey survey(points, Window(Box{0, 0, 20000, 20000}));
    TableOptions options;
    options.maxDistance = 9100;
    options.steps = 910;
    options.halfWidth = 40;
    const CorrelationTable table = tabulateCorrelation(survey, fitSurvey(survey, given(paperModel())), options);
    // Against the translation-corrected sum over all pairs, on the peak at 9 km and on its flank.
    for (const Index step : {899, 901}) {
        const double r = table.r[step];
        double sum = 0;
        for (const Point &a : points)
            for (const Point &b : points)
                if (const double apart = std::sqrt(square(a.x - b.x) + square(a.y - b.y)); std::abs(apart - r) < 40)
                    sum += 0.75 / 40 * (1 - square((apart - r) / 40)) / (20000 - std::abs(a.x - b.x)) /
                           (20000 - std::abs(a.y - b.y));
        const double want = sum / (2 * pi * r) * square(4e8) / (6000.0 * 5999);
        EXPECT_NEAR(table.g[step] / want, 1, 0.08) << r;
    }
}

} // namespace ppkrige::test
