#include "core/series/calendar.h"
#include "core/series/index_fit.h"
#include "core/support/ranges.h"
#include "tests/support/series_trials.h"

namespace ppkrige::test {
namespace {

Change changeIn(const DrawnSeries &drawn, const std::vector<Window> &zones = {},
                const Window &region = Window(landscape))
{
    const Series series(drawn.survey, drawn.periods);
    return changeOf(SeriesMap(series, region, coarsely()), region, zones, 0.9);
}

/// Periods of 30 days, with a record on each of the days that are given.
std::vector<DatedPeriod> periodsWith(const std::vector<std::pair<Index, Index>> &spans)
{
    std::vector<DatedPeriod> periods;
    for (const auto &[from, until] : spans) {
        DatedPeriod &period = periods.emplace_back(DatedPeriod{30 * length(periods), 30});
        for (Index day = from; day < until; ++day)
            period.recorded.push_back(period.firstDay + day);
    }
    return periods;
}

} // namespace

TEST(Series, OfOnePeriodIsTheMapOfItsSurvey)
{
    MapOptions options;
    options.cellSize = coarsely().cellSize;
    for (const Watching watching : {Watching::Points, Watching::Stations, Watching::Districts}) {
        const DrawnSeries drawn = drawSeries({watching, Fate::Steady, 1}, 1);
        const Series series(drawn.survey, drawn.periods);
        const Raster map = SeriesMap(series, Window(landscape), coarsely()).intensity(0);
        const Raster single =
            mapIntensity(drawn.survey, fitSurvey(drawn.survey, logGaussian()), Window(landscape), options).intensity;
        EXPECT_LT(largestDifference(map, single), 0.003 * single.largest())
            << describe(SeriesTrial{watching, Fate::Steady});
    }
}

TEST(Series, WithShuffledDatesShowsNoChange)
{
    DrawnSeries drawn = drawSeries({Watching::Points, Fate::Wandering, 3}, 1);
    Random random(1);
    for (CountedPoint &point : drawn.survey.points)
        point.layer = static_cast<int>(random.below(3));
    const Change change = changeIn(drawn);
    EXPECT_TRUE(change.whole.trend.limits.holds(1));
    EXPECT_LT(std::max(change.rising.largest(), change.falling.largest()), 0);
    EXPECT_LT(change.ratio.largest(), 1.2);
    // All the ground was searched, so a total is its count, with Poisson's error.
    const Series series(drawn.survey, drawn.periods);
    for (Index period = 0; period < 3; ++period) {
        EXPECT_NEAR(change.whole.totals[period].value, series.countIn(period), 0.5);
        EXPECT_NEAR(change.whole.totals[period].standardError / std::sqrt(series.countIn(period)), 1, 0.25);
    }
}

TEST(Series, HasAnIndexThatHoldsWhereTheSamplingMoves)
{
    const SeriesResult result = runSeries({Watching::Plots, Fate::Falling, 4}, 6);
    EXPECT_NEAR(result.totalOverTruth, 1, 0.08);
    EXPECT_GT(result.totalsCovered, 0.75);
    EXPECT_GT(result.zonesCovered, 0.8);
    EXPECT_GT(result.trendCovered, 0.6);
    EXPECT_EQ(result.falseAlarms, 0);
}

TEST(Series, OfStripsGoesByEachPeriodsOwnGround)
{
    const DrawnSeries drawn = drawSeries({Watching::Strips, Fate::Steady, 2}, 1);
    const Series series(drawn.survey, drawn.periods);
    ASSERT_GT(series.countIn(1), 1.3 * series.countIn(0));
    const Change change = changeIn(drawn);
    EXPECT_TRUE(change.whole.trend.limits.holds(1)) << change.whole.trend.value;
    EXPECT_NEAR(change.whole.totals[1].value / pointsOn(Window(landscape), drawn.truths[1]), 1, 0.2);
}

TEST(Series, TakesAGradientThatTheSearchesClimbAsNoTrend)
{
    std::vector<double> trends;
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
        Random random(seed);
        std::vector<Plot> plots;
        DrawnSeries drawn;
        for (int period = 0; period < 5; ++period) {
            drawn.periods.push_back({static_cast<double>(period)});
            for (int k = 0; k < 30; ++k) {
                const Point centre = random.within({1400.0 * period, 0, 1400.0 * period + 4400, 10000});
                const auto count = static_cast<double>(random.poisson(1.5 * std::exp(centre.x / 5000)));
                plots.push_back({discAround(centre, 50), count, 1, {{period, count}}});
            }
        }
        drawn.survey = Survey(plots);
        trends.push_back(changeIn(drawn).whole.trend.value);
    }
    // What is found rises by 32 % a period.
    EXPECT_NEAR(mean(trends), 1, 0.08);
}

TEST(Series, HasZonesThatKeepAChangeWhichStopsAtTheirBorder)
{
    const Box west{0, 0, 5000, 10000};
    Random random(1);
    DrawnSeries drawn{Survey({}, Window(landscape)), {{0}, {1}, {2}}, {}};
    const std::vector<int> counts{2000, 600, 180};
    for (int period = 0; period < 3; ++period)
        for (int k = 0; k < counts[period] + counts[2 - period]; ++k)
            drawn.survey.points.push_back(
                {random.within(k < counts[period] ? west : Box{5000, 0, 10000, 10000}), 1, period});
    const AbundanceIndex index = changeIn(drawn, {Window(west)}).zones.front();
    EXPECT_TRUE(index.trend.limits.holds(0.3)) << index.trend.value;
    EXPECT_TRUE(index.totals[2].limits.holds(180)) << index.totals[2].value;
}

TEST(Series, OfDistrictsKeepsEachCountAndFindsTheOnesThatRise)
{
    DrawnSeries drawn = drawSeries({Watching::Districts, Fate::Steady, 5}, 1);
    const Box growing{0, 7500, 2500, 10000};
    for (Plot &plot : drawn.survey.plots) {
        for (PlotVisit &visit : plot.visits)
            visit.count = std::round(visit.count *
                                     (growing.contains(plot.shape.bounds().centre()) ? std::pow(1.4, visit.layer) : 1));
        plot.count = sumOf(plot.visits, &PlotVisit::count);
    }
    const Change change = changeIn(drawn, mapped(drawn.survey.plots, &Plot::shape));
    for (std::size_t k = 0; k < change.zones.size(); ++k)
        for (const PlotVisit &visit : drawn.survey.plots[k].visits)
            ASSERT_NEAR(change.zones[k].totals[visit.layer].value, visit.count,
                        2.5 * std::sqrt(visit.count + 1) + 0.03 * visit.count);
    const Grid &grid = change.ratio.grid();
    EXPECT_GT(change.rising[grid.cellAt(growing.centre())], 0);
    EXPECT_NEAR(change.ratio[grid.cellAt(growing.centre())], 1.4, 0.15);
    EXPECT_LT(change.rising.part({40, 0, 60, 100}).largest(), 0);
    EXPECT_LT(change.falling.largest(), 0);
}

TEST(Series, HasTheSameTotalsForARegionAsForThatZone)
{
    const DrawnSeries drawn = drawSeries({Watching::Stations, Fate::Falling, 4}, 2);
    const Window corner(Box{0, 0, 4000, 4000});
    const AbundanceIndex ofZone = changeIn(drawn, {corner}).zones.front();
    const AbundanceIndex ofRegion = changeIn(drawn, {}, corner).whole;
    for (std::size_t period = 0; period < 4; ++period)
        EXPECT_NEAR(ofRegion.totals[period].value / ofZone.totals[period].value, 1, 0.03);
}

TEST(Series, GivesAPeriodWithNoFindsASmallTotalWithAnUpperLimit)
{
    DrawnSeries drawn = drawSeries({Watching::Districts, Fate::Steady, 4}, 3);
    for (Plot &plot : drawn.survey.plots)
        plot.count -= std::exchange(plot.visits[2].count, 0);
    const AbundanceIndex::Estimate total = changeIn(drawn).whole.totals[2];
    EXPECT_THAT(total.value, ::testing::AllOf(::testing::Gt(0), ::testing::Lt(3)));
    EXPECT_THAT(total.limits.upper, ::testing::AllOf(::testing::Gt(2), ::testing::Lt(10)));
}

TEST(IndexFit, HasTheSlopeOfAnExponentialAndTheErrorOfALine)
{
    const std::vector<double> times{2001, 2002, 2004, 2009};
    IndexFit falling(times, VectorXd::NullaryExpr(4, [&](Index k) { return 500 * std::pow(0.9, times[k] - 2001); }));
    EXPECT_NEAR(falling.slope(), std::log(0.9), 1e-9);

    IndexFit level(times, VectorXd::Constant(4, 500));
    Random random(1);
    for (int draw = 0; draw < 4000; ++draw)
        level.add(VectorXd::NullaryExpr(4, [&] { return 0.1 * random.normal(); }));
    const AbundanceIndex index = level.index(0.9);
    EXPECT_NEAR(index.totals[0].standardError, 50, 2);
    // The squares of the times about their mean add up to 38.
    EXPECT_NEAR(std::log(index.trend.limits.upper), 1.645 * 0.1 / std::sqrt(38), 0.001);
}

TEST(IndexFit, TakesGoodAndBadYearsAsNoTrend)
{
    Random random(1);
    std::vector<double> covered;
    for (int run = 0; run < 1000; ++run) {
        IndexFit fit({1, 2, 3, 4, 5, 6, 7, 8},
                     VectorXd::NullaryExpr(8, [&] { return 1e4 * std::exp(0.3 * random.normal()); }));
        fit.add(VectorXd::Constant(8, 1e-3));
        covered.push_back(fit.index(0.9).trend.limits.holds(1) ? 1 : 0);
    }
    EXPECT_NEAR(mean(covered), 0.9, 0.03);
}

TEST(CoveredShares, AreThoseOfTheEndsThatWereWatched)
{
    using ::testing::DoubleNear;
    EXPECT_THAT(coveredShares(periodsWith({{20, 30}, {0, 30}, {0, 30}, {0, 15}})),
                ::testing::Pointwise(DoubleNear(1e-9), {1.0 / 3, 1.0, 1.0, 0.5}));
    // A season, a late first record, and a lone one.
    for (const auto &periods : {periodsWith({{12, 20}, {12, 20}, {12, 20}, {12, 20}}),
                                periodsWith({{2, 30}, {0, 30}, {0, 30}}), periodsWith({{25, 26}, {0, 30}, {0, 30}})})
        EXPECT_THAT(coveredShares(periods), ::testing::Each(1));
}

TEST(CoveredShares, AreAlikeInSeasonsThatAreAlike)
{
    const std::vector<double> shares =
        coveredShares(periodsWith({{20, 30}, {0, 30}, {0, 10}, {0, 0}, {0, 0}, {20, 30}, {0, 30}, {0, 10}}));
    EXPECT_THAT(shares, ::testing::Pointwise(::testing::DoubleNear(1e-9),
                                             {1 / 3.0, 1.0, 1 / 3.0, 0.0, 0.0, 1 / 3.0, 1.0, 1 / 3.0}));
}

TEST(CoveredShares, AreWholeForCountsOnOneDayOfEachPeriod)
{
    std::vector<DatedPeriod> periods = periodsWith({{25, 26}, {5, 6}, {12, 13}, {2, 3}});
    for (DatedPeriod &period : periods)
        period.recorded.assign(200, Index{period.recorded.front()});
    EXPECT_THAT(coveredShares(periods), ::testing::Each(1));
}

TEST(CoveredShares, TellAGapFromAQuietSpell)
{
    EXPECT_THAT(coveredShares(periodsWith({{0, 30}, {0, 0}, {0, 30}})), ::testing::ElementsAre(1, 0, 1));
    EXPECT_THAT(coveredShares(periodsWith({{0, 30}, {0, 2}, {0, 0}, {0, 0}, {9, 10}, {0, 30}})), ::testing::Each(1));
}

} // namespace ppkrige::test
