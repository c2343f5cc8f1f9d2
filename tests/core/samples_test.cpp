#include "core/comparison/ratio_model.h"
#include "core/loggaussian/sample_noise.h"
#include "core/observations/uneven_effort.h"
#include "core/support/ranges.h"
#include "core/support/special_functions.h"
#include "core/totals/few_finds.h"
#include "core/totals/stratified.h"
#include "core/validation/sample_check.h"
#include "tests/support/sample_trials.h"

namespace ppkrige::test {
namespace {

SampleNoise noiseIn(const Survey &survey)
{
    return fitSurvey(survey, logGaussian())
        .latent.value_or(LatentModel())
        .samples.value_or(SampleNoise{{}, noData, noData, noData});
}

IntensityMap overLandscape(const Survey &survey, double cell)
{
    MapOptions options;
    options.cellSize = cell;
    options.wantError = true;
    return mapIntensity(survey, fitSurvey(survey, logGaussian()), Window(landscape), options);
}

ZoneTotal totalOf(const Survey &survey, const Box &box = landscape)
{
    return zoneTotals(survey, fitSurvey(survey, logGaussian()), {zoneWithPlots(box, survey)}, {0.9, 100}).front();
}

Survey withCounts(Survey survey, const std::function<double(const Plot &)> &count)
{
    for (Plot &plot : survey.plots)
        plot.count = count(plot);
    return survey;
}

} // namespace

TEST(Samples, GiveTheSameMapAndIntervalInAnyUnit)
{
    for (const Values values : {Values::Overdispersed, Values::Amounts}) {
        const Survey survey = drawSamples({Layout::Strata, values, 64}, 1).survey;
        const IntensityMap map = overLandscape(survey, 250);
        for (const double unit : {1e-6, 1000.0}) {
            const Survey other = withCounts(survey, [&](const Plot &plot) { return unit * plot.count; });
            const IntensityMap same = overLandscape(other, 250);
            for (Index cell = 0; cell < map.intensity.size(); ++cell) {
                ASSERT_NEAR(same.intensity[cell] / (unit * map.intensity[cell]), 1, 5e-3);
                ASSERT_NEAR(same.error[cell] / (unit * map.error[cell]), 1, 5e-3);
            }
            EXPECT_NEAR(totalOf(other).interval.upper / (unit * totalOf(survey).interval.upper), 1, 5e-3);
        }
    }
}

TEST(Samples, ShowTheirDistributionAndDispersion)
{
    for (const Index plots : {400, 1600}) {
        const SampleNoise counts = noiseIn(drawSamples({Layout::Grid, Values::ZeroHeavy, plots}, 1).survey);
        EXPECT_TRUE(counts.ofCounts());
        EXPECT_NEAR(counts.dispersion, 6.5, 1.8);
        EXPECT_LT(noiseIn(drawSamples({Layout::Grid, Values::Poisson, plots}, 1).survey).dispersion, 0.1);
        const SampleNoise amounts = noiseIn(drawSamples({Layout::Grid, Values::Amounts, plots}, 1).survey);
        EXPECT_FALSE(amounts.ofCounts());
        EXPECT_NEAR(amounts.power, 1.5, 0.1);
        EXPECT_NEAR(amounts.varianceOverMean(5) / (2 * std::sqrt(5)), 1, 0.25);
    }
}

TEST(Samples, LeaveEmptyGroundEmptyHoweverUnevenTheRest)
{
    const Survey survey = withCounts(drawSamples({Layout::Random, Values::ZeroHeavy, 196}, 1).survey,
                                     [](const Plot &plot) { return plot.shape.bounds().left > 5000 ? plot.count : 0; });
    EXPECT_LT(totalOf(survey, {0, 0, 3500, 10000}).total, 0.03 * totalOf(survey, {6500, 0, 10000, 10000}).total);
}

TEST(Samples, InLinesLeaveNoStripes)
{
    // Eight lines, the first 625 m from the edge, with a plot on every 300 m of them.
    const Survey survey = drawSamples({Layout::Lines, Values::Poisson, 256}, 1).survey;
    const Raster map = overLandscape(survey, 125).intensity;
    std::vector<double> excess;
    for (Index row = 0; row < map.rows(); ++row)
        for (Index col = 15; col < 70; col += 10)
            excess.push_back(std::log(map(row, col) / std::sqrt(map(row, col - 5) * map(row, col + 5))));
    EXPECT_NEAR(mean(excess), 0, 0.1);
}

TEST(Samples, GiveIntervalsThatCoverInEachDesign)
{
    std::vector<SampleCoverage> results;
    for (const SampleTrial &trial : {SampleTrial{Layout::Random, Values::ZeroHeavy, 100},
                                     {Layout::Grid, Values::Overdispersed, 100},
                                     {Layout::Lines, Values::Rare, 100},
                                     {Layout::Strata, Values::Amounts, 64}}) {
        results.push_back(coverageOf(trial, 6));
        EXPECT_GE(results.back().ofZones, 0.7) << describe(trial);
    }
    EXPECT_GE(sumOf(results, &SampleCoverage::ofTotal) / 4, 0.75);
    EXPECT_NEAR(sumOf(results, &SampleCoverage::totalOverTruth) / 4, 1, 0.15);
}

TEST(Samples, AreSaidToNeedStrataOnlyWhereTheEffortFollowsTheDensity)
{
    const auto warnsOf = [](const Survey &survey) {
        Log log;
        warnIfEffortFollowsDensity(survey, Progress(log));
        return !log.warnings.empty();
    };
    for (std::uint64_t seed = 0; seed < 5; ++seed) {
        Survey survey = drawSamples({Layout::Strata, Values::Poisson}, seed).survey;
        EXPECT_FALSE(warnsOf(survey));
        survey.covariates.clear();
        EXPECT_TRUE(warnsOf(survey));
        EXPECT_TRUE(warnsOf(withCounts(survey, [](const Plot &plot) { return plot.count / 1000; })));
        EXPECT_FALSE(warnsOf(drawSamples({Layout::Random, Values::Overdispersed}, seed).survey));
    }
}

TEST(Stratified, IsTheTextbookEstimate)
{
    std::vector<Plot> plots;
    for (const auto &[left, count] : {std::pair(0.0, 2.0), {100, 4}, {200, 9}, {600, 1}, {800, 3}})
        plots.push_back({Window(Box{left, 0, left + 100, 100}), count});
    const Survey survey(plots);
    std::vector<Zone> zones{zoneWithPlots({0, 0, 500, 200}, survey), zoneWithPlots({500, 0, 1000, 1000}, survey),
                            zoneWithPlots(kilometre, survey)};
    zones.back().standsApart = true;
    const std::vector<StratumEstimate> estimates = stratifiedEstimates(survey, zones, {});
    // N² (1 - n / N) s² / n in each.
    const double first = 100 * 0.7 * 13 / 3;
    const double second = 2500 * 0.96 * 2 / 2;
    EXPECT_NEAR(estimates[0].total, 50, 1e-6);
    EXPECT_NEAR(estimates[0].standardError, std::sqrt(first), 1e-6);
    EXPECT_NEAR(estimates[2].total, 150, 1e-6);
    EXPECT_NEAR(estimates[2].standardError, std::sqrt(first + second), 1e-6);
    EXPECT_EQ(estimates[2].plots, 5);
}

TEST(FewFinds, GiveATotalWhoseUpperLimitIsAtLeastPoissons)
{
    const Survey none =
        withCounts(drawSamples({Layout::Grid, Values::Poisson, 100}, 1).survey, [](const Plot &) { return 0; });
    // The landscape has room for 400 times the plots, and ln 20 is the rule of three.
    const ZoneTotal ofNone = totalsOfNothing(none, {zoneWithPlots(landscape, none)}, 0.9, {}).front();
    EXPECT_EQ(ofNone.total, 0);
    EXPECT_NEAR(ofNone.interval.upper, 399 * std::log(20), 2);

    Survey few = none;
    double last = ofNone.interval.upper;
    for (const Index plot : {33, 71, 48}) {
        few.plots[plot].count = 1;
        const ZoneTotal total = totalOf(few);
        EXPECT_NEAR(total.total / (400 * few.count()), 1, 0.2);
        EXPECT_GT(total.interval.upper, std::exchange(last, total.interval.upper));
        EXPECT_GT(total.interval.upper, 400 * gammaQuantile(few.count() + 0.5, 0.95));
    }
}

TEST(FewPoints, OfAClusteredPatternGiveMapsThatBeatAFlatOne)
{
    std::vector<double> sharesMissed;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const Raster truth = trueIntensity(Pattern::SmoothTrend, seed);
        const Survey survey = onHills(30, seed);
        Raster misses = overLandscape(survey, truth.grid().cell).intensity;
        EXPECT_GT(misses.largest(), 1.1 * survey.count() / landscape.area()) << seed;
        misses.assign([&](Index cell) { return misses[cell] * landscape.area() / survey.count() - truth[cell]; });
        sharesMissed.push_back(dot(misses, misses) / (dot(truth, truth) - truth.sum()));
    }
    EXPECT_LT(mean(sharesMissed), 0.8);
}

TEST(SampleCheck, PassesTheTrueModelAndSeesAWrongOne)
{
    for (const Values values : {Values::ZeroHeavy, Values::Amounts}) {
        const Survey survey = drawSamples({Layout::Random, values, 400}, 2).survey;
        SurveyModel fitted = fitSurvey(survey, logGaussian());
        const SampleCheck right = checkSamples(Observed(survey), fitted, {}).value_or(SampleCheck());
        EXPECT_EQ(right.residuals.size(), 400U);
        EXPECT_FALSE(right.residualsDepart);
        EXPECT_TRUE(right.likelyZeros.holds(right.zeros));

        if (fitted.latent && fitted.latent->samples)
            fitted.latent->samples->dispersion /= 20;
        const SampleCheck wrong = checkSamples(Observed(survey), fitted, {}).value_or(SampleCheck());
        EXPECT_TRUE(wrong.residualsDepart);
        EXPECT_GT(wrong.zeros, wrong.likelyZeros.upper);
    }
}

TEST(Samples, OfTwoSurveysGiveARatioWhoseIntervalCoversAndIsNotVast)
{
    for (const Layout layout : {Layout::Random, Layout::Grid}) {
        int covered = 0;
        int sure = 0;
        constexpr int runs = 8;
        for (std::uint64_t seed = 0; seed < runs; ++seed) {
            const SampledLandscape earlier = drawSamples({layout, Values::Amounts, 144}, seed);
            Random random(seed + 100);
            // On a grid the same plots are searched again, and at random they are new.
            const Survey later =
                withCounts(drawSamples({layout, Values::Amounts, 144}, seed + 50).survey, [&](const Plot &plot) {
                    return drawSample({SampleNoise::Distribution::Tweedie, 2, 1.5},
                                      earlier.means[earlier.means.grid().cellAt(plot.shape.bounds().centre())] / 2,
                                      random);
                });
            const Interval interval = fitRatio(pairSurveys(later, earlier.survey)).interval(0.9);
            covered += interval.holds(0.5) ? 1 : 0;
            sure += interval.upper < 1 ? 1 : 0;
        }
        EXPECT_GE(covered, runs - 2);
        EXPECT_GE(sure, runs - 1);
    }
}

} // namespace ppkrige::test
