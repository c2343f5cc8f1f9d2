#include "core/distance/detection/key_functions.h"
#include "tests/support/transect_trials.h"

namespace ppkrige::test {
namespace {

double weightAt(Sampler sampler, double distance) { return sampler == Sampler::Lines ? 1 : distance; }

/// By the midpoint rule.
double integralOf(const Chance &chance, Sampler sampler, double upTo)
{
    constexpr int steps = 100000;
    double sum = 0;
    for (int k = 0; k < steps; ++k)
        sum += chance((k + 0.5) * upTo / steps) * weightAt(sampler, (k + 0.5) * upTo / steps);
    return sum * upTo / steps;
}

Distances drawn(const Chance &chance, Sampler sampler, Index count, std::uint64_t seed)
{
    Random random(seed);
    Distances distances{sampler, 100, {}};
    while (length(distances.values) < count) {
        const double distance = 100 * (sampler == Sampler::Lines ? random.uniform() : std::sqrt(random.uniform()));
        if (random.uniform() < chance(distance))
            distances.values.push_back(distance);
    }
    return distances;
}

class Detecting : public ::testing::TestWithParam<Sampler> {};
INSTANTIATE_TEST_SUITE_P(LinesAndPoints, Detecting, ::testing::Values(Sampler::Lines, Sampler::Points));

TEST_P(Detecting, LikelihoodsMatchNumericalIntegration)
{
    const Sampler sampler = GetParam();
    const Distances distances = drawn(halfNormal(40), sampler, 50, 1);
    const auto compare = [&](const DetectionFunction &function, const Chance &chance) {
        const double whole = integralOf(chance, sampler, 100);
        double expected = 0;
        for (const double distance : distances.values)
            expected += std::log(chance(distance) * weightAt(sampler, distance) / whole);
        EXPECT_NEAR(logLikelihood(function, distances), expected, 1e-4) << function.describe();
        EXPECT_NEAR(function.probability(sampler, 100), whole / integralOf([](double) { return 1.0; }, sampler, 100),
                    1e-7);
    };
    Random random(2);
    for (int k = 0; k < 10; ++k) {
        const double scale = 15 * std::exp(3 * random.uniform());
        const double shape = 1 + 7 * random.uniform();
        compare(HalfNormal(scale), halfNormal(scale));
        compare(HazardRate(scale, shape), hazardRate(scale, shape));
    }
}

TEST_P(Detecting, KnownParametersAreRecoveredAndAicPicksTheirFamily)
{
    const DetectionFit normal = fitDetection(drawn(halfNormal(35), GetParam(), 10000, 3), Detection::BetterByAic)[0];
    EXPECT_EQ(normal.function->name(), "half-normal");
    EXPECT_NEAR(normal.function->parameters()[0], 35, 0.8);
    const DetectionFit hazard = fitDetection(drawn(hazardRate(45, 4), GetParam(), 10000, 4), Detection::BetterByAic)[0];
    ASSERT_EQ(hazard.function->name(), "hazard-rate");
    EXPECT_NEAR(hazard.function->parameters()[0], 45, 1.5);
    EXPECT_NEAR(hazard.function->parameters()[1], 4, 0.25);
}

TEST_P(Detecting, NoParametersNearbyAreMoreLikely)
{
    const Distances distances = drawn(hazardRate(30, 3), GetParam(), 200, 5);
    for (const DetectionFit &fit : fitDetection(distances, Detection::BetterByAic)) {
        const std::vector<double> best = fit.function->parameters();
        const double most = logLikelihood(*fit.function, distances);
        EXPECT_NEAR(fit.aic, 2 * static_cast<double>(best.size()) - 2 * most, 1e-9);
        for (std::size_t k = 0; k < best.size(); ++k)
            for (const double factor : {0.99, 1.01}) {
                std::vector<double> moved = best;
                moved[k] *= factor;
                EXPECT_LT(logLikelihood(*fit.function->with(moved), distances), most);
            }
    }
}

TEST_P(Detecting, TheErrorOfTheProbabilityIsItsSpreadBetweenSurveys)
{
    const double truth = HalfNormal(40).probability(GetParam(), 100);
    std::vector<double> squares;
    std::vector<double> variances;
    for (int seed = 0; seed < 300; ++seed) {
        const DetectionFit fit = fitDetection(drawn(halfNormal(40), GetParam(), 150, seed), Detection::HalfNormal)[0];
        squares.push_back(square(fit.probability / truth - 1));
        variances.push_back(fit.relativeVariance);
    }
    EXPECT_NEAR(std::sqrt(mean(variances) / mean(squares)), 1, 0.12);
}

TEST(CoarseDistances, NeverMakeASpikeOfTheCurve)
{
    const std::vector<std::function<double(double, Index)>> recordings{
        [](double distance, Index) { return 20 * std::round(distance / 20); },
        [](double distance, Index) { return 10 * std::round(distance / 10); },
        [](double distance, Index) { return distance < 12 ? 0 : distance; },
        [](double distance, Index k) { return distance < 12 && k % 2 == 0 ? 0 : distance; }};
    for (const Chance &chance : {halfNormal(25), hazardRate(35, 5)})
        for (const auto &recorded : recordings)
            for (int seed = 0; seed < 5; ++seed) {
                Distances distances = drawn(chance, Sampler::Lines, 250, seed);
                for (Index k = 0; k < length(distances.values); ++k)
                    distances.values[k] = recorded(distances.values[k], k);
                const double truth = integralOf(chance, Sampler::Lines, 100) / 100;
                const DetectionFit chosen = fitDetection(distances, Detection::BetterByAic)[0];
                EXPECT_FALSE(chosen.endsOnBound);
                EXPECT_NEAR(truth / chosen.probability, 1, 0.3) << chosen.function->describe();
                EXPECT_NEAR(truth / fitDetection(distances, Detection::HazardRate)[0].probability, 1, 0.45);
            }
}

TEST(CoarseDistances, CannotShowAStepAndFineOnesCan)
{
    const auto chosenFor = [](double step) {
        Distances distances = drawn([](double distance) { return distance < 45 ? 1.0 : 0.0; }, Sampler::Lines, 200, 1);
        for (double &distance : distances.values)
            distance = step * (std::floor(distance / step) + 0.5);
        return fitDetection(distances, Detection::BetterByAic)[0];
    };
    EXPECT_NEAR(chosenFor(0.1).probability, 0.45, 0.02);
    for (const double step : {15, 30})
        EXPECT_EQ(chosenFor(step).function->name(), "half-normal");
}

TEST(Misfit, HasThePublishedCriticalValuesAndRejectsAWrongFamily)
{
    EXPECT_NEAR(chanceOfMisfit(0.34730), 0.10, 1e-4);
    EXPECT_NEAR(chanceOfMisfit(0.46136), 0.05, 1e-4);
    EXPECT_NEAR(chanceOfMisfit(0.74346), 0.01, 1e-4);
    const Distances shouldered = drawn(hazardRate(50, 12), Sampler::Lines, 1000, 6);
    EXPECT_LT(fitDetection(shouldered, Detection::HalfNormal)[0].chanceOfMisfit, 0.001);
    EXPECT_GT(fitDetection(shouldered, Detection::HazardRate)[0].chanceOfMisfit, 0.05);
}

TEST(Conventional, MatchesASumByHand)
{
    DetectionFit fit{std::make_shared<HalfNormal>(1), 0.5, 0.01};
    // Lines of 1, 2 and 3 km, in strips 100 m wide, with 4, 2 and 6 groups.
    const ConventionalEstimate estimate =
        conventionalEstimate({{4, 1e5}, {2, 2e5}, {6, 3e5}}, {1, 1, 1, 1, 1, 1, 3, 3, 3, 3, 3, 3}, fit);
    EXPECT_DOUBLE_EQ(estimate.density, 12 * 2 / (6e5 * 0.5));
    // K / (L² (K - 1)) Σ l² (n / l - N / L)², over the square of N / L.
    EXPECT_NEAR(estimate.ofEncounterRate, 3.0 / (36 * 2) * (1 * 4 + 4 * 1 + 9 * 0) / 4, 1e-12);
    EXPECT_NEAR(estimate.ofSize, 12.0 / 11 / 12 / 4, 1e-12);
    EXPECT_NEAR(square(estimate.standardError() / estimate.density), 1.0 / 12 + 1.0 / 44 + 0.01, 1e-12);
}

} // namespace
} // namespace ppkrige::test
