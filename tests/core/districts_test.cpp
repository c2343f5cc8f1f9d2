#include "core/comparison/district_rates.h"
#include "core/support/ranges.h"
#include "tests/support/survey_trials.h"

namespace ppkrige::test {
namespace {

/// Rectangles of uneven size and shape that tile the landscape. The last two are the halves of one.
std::vector<Window> districtsOf(Index count, std::uint64_t seed)
{
    Random random(seed);
    std::vector<Box> boxes{landscape};
    while (length(boxes) < count) {
        const Point place = random.within(landscape);
        const auto chosen =
            std::find_if(boxes.begin(), boxes.end(), [&](const Box &box) { return box.contains(place); });
        Box one = *chosen;
        Box other = one;
        boxes.erase(chosen);
        const double share = 0.3 + 0.4 * random.uniform();
        if (one.width() > one.height())
            one.right = other.left = one.left + share * one.width();
        else
            one.top = other.bottom = one.bottom + share * one.height();
        boxes.insert(boxes.end(), {one, other});
    }
    return mapped(boxes, [](const Box &box) { return Window(box); });
}

PointPattern villagers(std::uint64_t seed, double size = 20000)
{
    Random random(seed);
    return drawFrom(trueIntensity(Pattern::Clustered, seed), Window(landscape), size, random);
}

IntensityMap censusMap(const Survey &survey, MapOptions options = {})
{
    options.cellSize = 50;
    return mapIntensity(survey, fitSurvey(survey, logGaussian()), Window(landscape), options);
}

Zone zoneAcross(const Box &box, const Survey &survey)
{
    Zone zone{Window(box), {}, {}};
    for (Index k = 0; k < length(survey.plots); ++k) {
        const Window &shape = survey.plots[k].shape;
        if (const Window part = shape.clipped(box); part.area() > (1 - 1e-9) * shape.area()) {
            zone.plots.push_back(k);
            zone.seen.add(shape);
        } else if (part.area() > 0) {
            zone.cutPlots.push_back({k, part});
        }
    }
    return zone;
}

std::vector<Window> squaresAcross(double side)
{
    const Grid board = Grid::over(landscape, side);
    std::vector<Window> squares;
    for (Index k = 0; k < board.size(); ++k)
        squares.emplace_back(board.part({k / board.cols, k % board.cols, 1, 1}).bounds());
    return squares;
}

struct Register {
    std::vector<Plot> cases, people;
    std::vector<double> risks;
};

/// A smooth risk, times an effect of each district. Their people span two orders of magnitude.
Register registerOf(std::uint64_t seed, double contrast)
{
    Random random(seed);
    Register drawn;
    for (const Window &shape : districtsOf(120, seed)) {
        const Point at = shape.bounds().centre();
        const double people = std::round(5000 * std::exp(1.2 * random.normal())) + 1;
        const double field = 0.4 * std::sin(at.x / 1700 + static_cast<double>(seed)) * std::cos(at.y / 2100);
        drawn.risks.push_back(0.002 * std::exp(contrast * (field + 0.2 * random.normal())));
        drawn.people.push_back({shape, people});
        drawn.cases.push_back({shape, static_cast<double>(random.poisson(people * drawn.risks.back()))});
    }
    return drawn;
}

std::pair<std::vector<DistrictRate>, double> ratesOf(const Register &drawn)
{
    const RatioModel model = fitRatio(pairWithPeople(Survey(drawn.cases), drawn.people));
    return {districtRates(model, drawn.people, 0.9, 1).value(), model.overall};
}

} // namespace

TEST(Districts, HoldTheirCountsWithinChance)
{
    for (const auto &[districts, size] : {std::pair(12, 3000.0), {60, 600.0}, {60, 2e5}, {800, 5e4}}) {
        const Survey survey = countedIn(districtsOf(districts, 1), villagers(districts, size));
        const Raster map = censusMap(survey).intensity;
        for (const Plot &plot : survey.plots)
            // The cells that a border cuts blur a sharp contrast a little.
            ASSERT_NEAR(pointsOn(plot.shape, map), plot.count, 2 * std::sqrt(plot.count + 1) + 0.02 * plot.count)
                << districts << " districts, " << size;
        EXPECT_NEAR(pointsOn(survey.window, map) / survey.count(), 1, 0.005);
    }
}

TEST(Districts, LeaveNoStepAtTheirBorders)
{
    std::vector<Plot> plots = mapped(squaresAcross(2000), [](const Window &shape) { return Plot{shape, 400}; });
    plots[12].count = 4000;
    const Raster map = censusMap(Survey(plots)).intensity;
    double steepest = 0;
    for (Index col = 1; col < map.cols(); ++col)
        steepest = std::max(steepest, std::abs(std::log(map(100, col) / map(100, col - 1))));
    EXPECT_LT(steepest, std::log(10) / 8);
    EXPECT_NEAR(pointsOn(plots[12].shape, map), 4000, 100);
}

TEST(Districts, HoldALoneCountAmongEmptyOnes)
{
    std::vector<Plot> plots = mapped(squaresAcross(2000), [](const Window &shape) { return Plot{shape}; });
    plots[12].count = 300;
    EXPECT_NEAR(pointsOn(plots[12].shape, censusMap(Survey(plots)).intensity), 300, 2 * std::sqrt(300));
}

TEST(Districts, PassByDegreesIntoSmallPlotsThatLeaveNoBump)
{
    std::vector<double> kept;
    for (const double cover : {0.01, 0.1, 0.2, 0.3, 0.5, 1.0}) {
        Random random(1);
        std::vector<Plot> plots = mapped(plotsOf(Design::SquareGrid, cover, 1), [&](const Window &shape) {
            return Plot{shape, std::round(50 * std::exp(0.7 * random.normal()))};
        });
        const Raster map = censusMap(Survey(plots)).intensity;
        const double average = sumOf(plots, &Plot::count) / 400;
        kept.push_back(
            sumOf(plots, [&](const Plot &plot) { return (pointsOn(plot.shape, map) - average) * plot.count; }) /
            sumOf(plots, [&](const Plot &plot) { return square(plot.count - average); }));
    }
    EXPECT_LT(kept.front(), 0.1);
    EXPECT_GT(kept.back(), 0.95);
    for (std::size_t k = 1; k < kept.size(); ++k)
        EXPECT_THAT(kept[k] - kept[k - 1], ::testing::AllOf(::testing::Gt(-0.02), ::testing::Lt(0.55))) << k;
}

TEST(Districts, MergingTwoChangesTheMapOnlyNearThem)
{
    for (const std::uint64_t seed : {1, 2, 3}) {
        const PointPattern points = villagers(seed);
        const std::vector<Window> merged = districtsOf(99, seed);
        const std::vector<Window> apart = districtsOf(100, seed);
        const Box both = apart[98].bounds().joined(apart[99].bounds());
        const Raster one = censusMap(countedIn(apart, points)).intensity;
        const Raster other = censusMap(countedIn(merged, points)).intensity;
        std::vector<double> near, far;
        for (Index cell = 0; cell < one.size(); ++cell) {
            const Point at = one.grid().centre(cell / one.cols(), cell % one.cols());
            const double change = std::abs(one[cell] - other[cell]) / (one[cell] + 0.1 * 20000 / 1e8);
            if (both.contains(at))
                near.push_back(change);
            else if (!both.grown(2000).contains(at))
                far.push_back(change);
        }
        EXPECT_LT(mean(far), 0.02) << seed;
        EXPECT_GT(mean(near), 5 * mean(far)) << seed;
    }
}

TEST(Districts, ShareTheirCountsOutByACovariate)
{
    const auto isBuiltUp = [](const Point &p) { return std::sin(p.x / 310) * std::sin(p.y / 230 + p.x / 1900) > 0.4; };
    const auto inhabited = [&](const Point &p) { return isBuiltUp(p) ? 1 : 0.1; };
    Random random(1);
    const PointPattern people =
        thinned(drawFrom(trueIntensity(Pattern::SmoothTrend, 1), Window(landscape), 1e5, random), inhabited, 2);
    Survey survey = countedIn(districtsOf(150, 1), people);
    const auto shareBuiltUp = [&](const Raster &map) {
        return dot(map, fieldOf(isBuiltUp)->sample(map.grid(), {})) / map.sum();
    };
    const double truth = sumOf(people, isBuiltUp) / survey.count();
    EXPECT_LT(shareBuiltUp(censusMap(survey).intensity), truth - 0.3);
    survey.covariates = {{"built up", fieldOf(isBuiltUp), true}};
    const Raster map = censusMap(survey).intensity;
    EXPECT_NEAR(shareBuiltUp(map), truth, 0.1);
    for (const Plot &plot : survey.plots)
        ASSERT_NEAR(pointsOn(plot.shape, map), plot.count, 2 * std::sqrt(plot.count + 1) + 0.05 * plot.count);
}

TEST(Districts, HaveLimitsThatAllowForTheDetailWithinThem)
{
    const auto coverage = [](Index districts, bool within) {
        MapOptions options;
        options.confidence = 0.9;
        options.withinDistricts = within;
        std::vector<double> covered;
        for (const std::uint64_t seed : {1, 2, 3}) {
            const Raster truth = trueIntensity(Pattern::Clustered, seed);
            const Survey survey = countedIn(districtsOf(districts, seed), villagers(seed));
            const IntensityMap map = censusMap(survey, options);
            for (Index cell = 0; cell < truth.size(); ++cell) {
                const Index at = map.lower.grid().cellAt(truth.grid().centre(cell));
                const double value = truth[cell] * survey.count() / landscape.area();
                covered.push_back(map.lower[at] <= value && value <= map.upper[at] ? 1 : 0);
            }
        }
        return mean(covered);
    };
    // Few districts cannot show how much finer than they the clusters are.
    for (const auto &[districts, least] : {std::pair(25, 0.6), {60, 0.7}, {200, 0.9}}) {
        const double covered = coverage(districts, true);
        EXPECT_GT(covered, least) << districts;
        EXPECT_GT(covered, coverage(districts, false) + 0.2) << districts;
    }
}

TEST(DistrictTotals, OfWholeDistrictsAreTheirCount)
{
    const Survey survey = countedIn(districtsOf(40, 1), villagers(1));
    const Box both = survey.plots[38].shape.bounds().joined(survey.plots[39].shape.bounds());
    const ZoneTotal zone = zoneTotals(survey, fitSurvey(survey, logGaussian()), {zoneAcross(both, survey)}).front();
    const double count = survey.plots[38].count + survey.plots[39].count;
    EXPECT_EQ(zone.total, count);
    EXPECT_EQ(zone.interval.lower, count);
    EXPECT_EQ(zone.interval.upper, count);
}

TEST(DistrictTotals, AcrossDistrictsAddUpToTheCensusAndHoldTheTruth)
{
    std::vector<double> covered;
    double ours = 0;
    double byArea = 0;
    for (std::uint64_t seed = 1; seed <= 6; ++seed) {
        const PointPattern points = villagers(seed);
        const Survey survey = countedIn(districtsOf(150, seed), points);
        const Survey truth = countedIn(squaresAcross(2000), points);
        const std::vector<Zone> zones =
            mapped(truth.plots, [&](const Plot &plot) { return zoneAcross(plot.shape.bounds(), survey); });
        const std::vector<ZoneTotal> totals = zoneTotals(survey, fitSurvey(survey, logGaussian()), zones);
        EXPECT_NEAR(sumOf(totals, &ZoneTotal::total), survey.count(), 1e-6 * survey.count());
        for (std::size_t k = 0; k < zones.size(); ++k) {
            const Plot &zone = truth.plots[k];
            covered.push_back(totals[k].interval.holds(zone.count) ? 1 : 0);
            EXPECT_GE(totals[k].interval.lower, totals[k].observed);
            ours += std::abs(totals[k].total - zone.count);
            byArea +=
                std::abs(zone.count - sumOf(survey.plots, [&](const Plot &plot) {
                             return plot.count * plot.shape.clipped(zone.shape.bounds()).area() / plot.shape.area();
                         }));
        }
    }
    EXPECT_NEAR(mean(covered), 0.9, 0.07);
    EXPECT_LT(ours, byArea);
}

TEST(DistrictRates, AreCalibratedAndBeatThePlainOnes)
{
    std::vector<double> covered, sureAndRight;
    double smoothed = 0;
    double plain = 0;
    double even = 0;
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
        const Register drawn = registerOf(seed, 1);
        const auto [rates, overall] = ratesOf(drawn);
        for (std::size_t k = 0; k < rates.size(); ++k) {
            const double truth = drawn.risks[k] / overall;
            ASSERT_EQ(rates[k].cases, drawn.cases[k].count);
            ASSERT_NEAR(rates[k].expected, overall * drawn.people[k].count, 1e-6);
            covered.push_back(rates[k].limits.holds(truth) ? 1 : 0);
            if (rates[k].exceedance > 0.9)
                sureAndRight.push_back(truth > 1 ? 1 : 0);
            smoothed += square(rates[k].ratio - truth);
            plain += square(rates[k].cases / rates[k].expected - truth);
            even += square(1 - truth);
        }
    }
    EXPECT_NEAR(mean(covered), 0.9, 0.04);
    EXPECT_GT(sureAndRight.size(), 100);
    EXPECT_GT(mean(sureAndRight), 0.93);
    EXPECT_LT(smoothed, 0.6 * std::min(plain, even));
}

TEST(DistrictRates, UnderOneRiskAreSeldomSureToDiffer)
{
    Index sure = 0;
    for (std::uint64_t seed = 1; seed <= 10; ++seed)
        sure +=
            countIf(ratesOf(registerOf(seed, 0)).first, [](const DistrictRate &rate) { return !rate.limits.holds(1); });
    EXPECT_LT(sure, 1200 / 50);
}

TEST(DistrictRates, KeepOneStrickenDistrictAmongEvenOnes)
{
    Register drawn = registerOf(1, 0);
    drawn.people[7].count = 10000;
    drawn.cases[7].count = 100;
    const auto [rates, overall] = ratesOf(drawn);
    EXPECT_TRUE(rates[7].limits.holds(0.01 / overall));
    EXPECT_GT(rates[7].exceedance, 0.999);
}

TEST(FunnelPlot, HasTheQuantilesOfAPoissonCount)
{
    for (const double expected : {3.0, 20.0, 300.0})
        for (const double probability : {0.025, 0.975, 0.999}) {
            double count = 0;
            for (double mass = std::exp(-expected), below = mass; below < probability; below += mass)
                mass *= expected / ++count;
            EXPECT_NEAR(expected * ratioByChance(expected, probability), count, 1) << expected << " " << probability;
        }
}

} // namespace ppkrige::test
