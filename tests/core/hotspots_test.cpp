#include "tests/support/survey_trials.h"

namespace ppkrige::test {
namespace {

double areaAboveZero(const LevelSurface &surface)
{
    const auto cells = std::count_if(surface.begin(), surface.end(), [](double value) { return value > 0; });
    return static_cast<double>(cells) * surface.grid().cellArea();
}

Hotspots hotspotsOf(const Survey &survey, double cellSize)
{
    MapOptions options;
    options.cellSize = cellSize;
    return findHotspots(survey, fitSurvey(survey, logGaussian()), survey.window, options, 0.9);
}

} // namespace

TEST(CoreArea, IsMovedUntilItsOutlineHoldsItsShare)
{
    const Raster hill = FunctionField([](const Point &p) {
                            return std::exp(-(square(p.x - 500) + square(p.y - 500)) / (2 * square(100)));
                        }).sample(Grid::over(kilometre, 10), {});
    // A disc that is a fifth too narrow, as a contour on wide cells is.
    const auto cuttingCorners = [](const LevelSurface &surface) {
        return discAround({500, 500}, 0.8 * std::sqrt(areaAboveZero(surface) / pi));
    };
    for (const double share : {0.5, 0.95}) {
        CoreArea core = coreArea(hill, Raster(hill.grid(), 100), share).value_or(CoreArea());
        const double radius = std::sqrt(outlineOf(core, hill, cuttingCorners).area() / pi);
        EXPECT_NEAR(1 - std::exp(-square(radius / 100) / 2), share, 0.01);
    }
}

TEST(CoreArea, OfANormalHillIsTheDiscOfItsQuantile)
{
    constexpr double deviation = 100;
    Raster hill(Grid::over(kilometre, 5));
    hill.assign([&](Index cell) {
        const Point at = hill.grid().centre(cell / hill.cols(), cell % hill.cols());
        return std::exp(-(square(at.x - 503) + square(at.y - 489)) / (2 * square(deviation)));
    });
    for (const double share : {0.5, 0.95}) {
        const CoreArea core = coreArea(hill, Raster(hill.grid(), 25), share).value_or(CoreArea());
        EXPECT_NEAR(areaAboveZero(core.surface) / (-2 * pi * square(deviation) * std::log(1 - share)), 1, 0.005);
        EXPECT_NEAR(core.level, 1 - share, 0.002);
        EXPECT_NEAR(core.total / (2 * pi * square(deviation)), share, 0.002);
    }
}

TEST(CoreArea, TakesAPlateauWholeAndAFlatMapHasNone)
{
    Raster map(Grid::over(kilometre, 100), 1);
    const Raster area(map.grid(), 1e4);
    EXPECT_FALSE(coreArea(map, area, 0.5));
    map.assign([](Index cell) { return cell < 30 ? 7 + 1e-9 * static_cast<double>(cell) : cell < 90 ? 1 : noData; });
    const CoreArea core = coreArea(map, area, 0.5).value_or(CoreArea());
    EXPECT_EQ(areaAboveZero(core.surface), 30e4);
    EXPECT_NEAR(core.total, 210e4, 1);
}

TEST(Hotspots, AreHotAndHoldMostOfTheHotGround)
{
    const Raster truth = trueIntensity(Pattern::SmoothTrend, 1);
    const Hotspots found = hotspotsOf(onHills(3000, 1), truth.grid().cell);
    EXPECT_NEAR(found.threshold * landscape.area() / 3000, 2, 0.1);
    Raster right = found.sure;
    Raster hot = truth;
    hot.assign([&](Index cell) { return truth[cell] - 2; });
    right.assign([&](Index cell) { return std::min(found.sure[cell], hot[cell]); });
    EXPECT_GT(areaAboveZero(right), 0.95 * areaAboveZero(found.sure));
    EXPECT_GT(areaAboveZero(right), 0.7 * areaAboveZero(hot));
}

TEST(Hotspots, StartAtTwiceTheMeanUnderATrendFromOtherGround)
{
    const auto east = [](const Point &p) { return p.x / 1000; };
    Survey whole(thinned(simulated(Window(kilometre), {Process::Poisson, 3e-3}, 1).points, east, 1), Window(kilometre));
    whole.covariates = {{"east", fieldOf(east)}};
    ModelOptions saved = given(paperModel());
    saved.trend = fitSurvey(whole, {}).trend;
    const Window rich(Box{600, 0, 1000, 1000});
    Survey part(pointsWithin(whole.points, rich), rich);
    part.covariates = whole.covariates;
    MapOptions options;
    options.cellSize = 50;
    EXPECT_NEAR(findHotspots(part, fitSurvey(part, saved), rich, options, 0.9).threshold * rich.area() / part.count(),
                2, 0.01);
}

TEST(Hotspots, OfRandomPointsAreNone)
{
    for (std::uint64_t seed = 0; seed < 10; ++seed)
        EXPECT_EQ(areaAboveZero(hotspotsOf(simulated(Window(kilometre), {Process::Poisson, 3e-4}, seed), 25).sure), 0);
}

TEST(Hotspots, AreSoughtBetweenPlotsButNotInABayOrBetweenSites)
{
    const auto hullArea = [](const Survey &survey, Index pieces) {
        return hullSampledBy(survey, pieces).value_or(Window()).area();
    };
    Window bay(Box{0, 0, 1000, 300});
    bay.add(Window(Box{0, 300, 200, 1000}));
    EXPECT_EQ(hullArea(Survey({}, bay), 1), 0);
    const Survey plots = countedIn(plotsOf(Design::SquareGrid, 0.01, 1), {});
    EXPECT_NEAR(hullArea(plots, 400), plots.window.bounds().area(), 1);
    const Survey strips({}, bands(kilometre, 10));
    EXPECT_NEAR(hullArea(strips, 10), strips.window.bounds().area(), 1);
    Window sites = strips.window;
    sites.add(bands({1e5, 0, 101000, 1000}, 10));
    EXPECT_EQ(hullArea(Survey({}, sites), 20), 0);
}

} // namespace ppkrige::test
