#include "core/distance/detection/detection_probability.h"
#include "core/distance/detection/key_functions.h"
#include "core/support/ranges.h"
#include "tests/support/transect_trials.h"

namespace ppkrige::test {
namespace {

double weightAt(Sampler sampler, double distance) { return sampler == Sampler::Lines ? 1 : distance; }

/// By the midpoint rule.
double integralOf(const Chance &chance, Sampler sampler, double upTo, int steps = 100000)
{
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

TEST_P(Detecting, BandsAndALeftTruncationMatchNumericalIntegration)
{
    const Sampler sampler = GetParam();
    Distances exact = drawn(halfNormal(40), sampler, 80, 1);
    eraseIf(exact.values, [](double distance) { return distance < 12; });
    exact.leftTruncation = 12;
    Distances banded = exact;
    banded.edges = {12, 20, 45, 100};
    const auto compare = [&](const DetectionFunction &function, const Chance &chance) {
        const std::vector<double> upTo =
            mapped(banded.edges, [&](double edge) { return integralOf(chance, sampler, edge); });
        const double whole = upTo[3] - upTo[0];
        const auto ofBand = [&](double distance) {
            const int band = distance > 45 ? 2 : distance > 20 ? 1 : 0;
            return std::log((upTo[band + 1] - upTo[band]) / whole);
        };
        const auto ofDistance = [&](double distance) {
            return std::log(chance(distance) * weightAt(sampler, distance) / whole);
        };
        EXPECT_NEAR(logLikelihood(function, exact), sumOf(exact.values, ofDistance), 1e-4);
        EXPECT_NEAR(logLikelihood(function, banded), sumOf(exact.values, ofBand), 1e-4);
        EXPECT_NEAR(probabilityOn(exact, function), whole / (sampler == Sampler::Lines ? 88 : 4928), 1e-7);
    };
    for (const double scale : {15, 40, 200}) {
        compare(HalfNormal(scale), halfNormal(scale));
        compare(HazardRate(scale, 2.5), hazardRate(scale, 2.5));
    }
}

TEST_P(Detecting, VeryFineBandsGiveTheExactFit)
{
    const Distances exact = drawn(hazardRate(30, 3), GetParam(), 300, 7);
    Distances banded = exact;
    for (int edge = 0; edge <= 2000; ++edge)
        banded.edges.push_back(edge / 20.0);
    for (const Detection key : {Detection::HalfNormal, Detection::HazardRate}) {
        const DetectionFit fine = fitDetection(banded, key)[0];
        const DetectionFit truth = fitDetection(exact, key)[0];
        EXPECT_NEAR(fine.probability / truth.probability, 1, 1e-3);
        EXPECT_NEAR(fine.relativeVariance / truth.relativeVariance, 1, 1e-2);
    }
}

/// The scale follows a class and a number.
Distances drawnWithCovariates(const Chance &chance, Sampler sampler, Index count, std::uint64_t seed)
{
    Random random(seed);
    Distances distances{sampler, 100, {}};
    while (length(distances.values) < count) {
        const std::vector row{static_cast<double>(random.below(2)), random.normal()};
        const double distance = 100 * (sampler == Sampler::Lines ? random.uniform() : std::sqrt(random.uniform()));
        if (random.uniform() < chance(distance / std::exp(0.6 * row[0] - 0.2 * row[1]))) {
            distances.values.push_back(distance);
            distances.covariates.push_back(row);
        }
    }
    return distances;
}

TEST_P(Detecting, WithCovariatesTheFitIsTheLikeliestByNumericalIntegration)
{
    const Sampler sampler = GetParam();
    const Distances distances = drawnWithCovariates(hazardRate(25, 4), sampler, 60, 8);
    const std::vector<DetectionFit> fits = fitDetection(distances, Detection::BetterByAic);
    ASSERT_EQ(fits.size(), 4U);
    for (const DetectionFit &fit : {fits[0], fits[1]}) {
        double present = 0;
        const auto likelihoodAt = [&](const std::vector<double> &at) {
            double sum = present = 0;
            for (std::size_t k = 0; k < distances.values.size(); ++k) {
                const double scale =
                    at[2] * std::exp(at[0] * distances.covariates[k][0] + at[1] * distances.covariates[k][1]);
                const Chance chance = at.size() > 3 ? hazardRate(scale, at[3]) : halfNormal(scale);
                const double whole = integralOf(chance, sampler, 100, 1000);
                sum += std::log(chance(distances.values[k]) * weightAt(sampler, distances.values[k]) / whole);
                present += (sampler == Sampler::Lines ? 100 : 5000) / whole;
            }
            return sum;
        };
        std::vector<double> best = fit.effects;
        for (const double parameter : fit.function->parameters())
            best.push_back(parameter);
        const double most = likelihoodAt(best);
        EXPECT_NEAR(fit.aic, 2 * static_cast<double>(best.size()) - 2 * most, 1e-3);
        EXPECT_NEAR(fit.probability, 60 / present, 1e-5);
        for (std::size_t k = 0; k < best.size(); ++k)
            for (const double factor : {0.97, 1.03}) {
                std::vector<double> moved = best;
                moved[k] *= factor;
                EXPECT_LT(likelihoodAt(moved), most);
            }
    }
}

TEST_P(Detecting, EffectsAreUnbiasedAndTheirErrorsTheirSpreadEvenInBands)
{
    for (const std::vector<double> &edges : {std::vector<double>(), {0, 15, 30, 60, 100}}) {
        std::vector<double> scores;
        for (int seed = 0; seed < 60; ++seed) {
            Distances distances = drawnWithCovariates(halfNormal(25), GetParam(), 200, seed);
            distances.edges = edges;
            const DetectionFit fit = fitDetection(distances, Detection::HalfNormal)[0];
            scores.push_back((fit.effects[0] - 0.6) / std::sqrt(fit.varianceOf({0, 1, 0})));
            scores.push_back((fit.effects[1] + 0.2) / std::sqrt(fit.varianceOf({0, 0, 1})));
        }
        EXPECT_NEAR(mean(scores), 0, 0.3);
        EXPECT_NEAR(mean(mapped(scores, [](double score) { return square(score); })), 1, 0.35);
    }
}

TEST(ChoiceOfFunction, AddsVarianceOnlyIfTheyFitAlikeAndDisagree)
{
    const auto function = std::make_shared<HalfNormal>(1);
    const auto beside = [&](double probability, double aic) {
        return varianceOfChoice({{function, 0.5, 0, 100}, {function, probability, 0, aic}});
    };
    EXPECT_NEAR(beside(0.4, 100), square(std::log(0.8)) / 2, 1e-12);
    EXPECT_NEAR(beside(0.4, 102), square(std::log(0.8)) / (1 + std::exp(1)), 1e-12);
    EXPECT_NEAR(beside(0.4, 130), 0, 1e-7);
    EXPECT_EQ(beside(0.5, 100), 0);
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
    // As points with one, two and three visits, their rates are 4, 1 and 2, whose mean has a variance of 7 / 9.
    EXPECT_NEAR(
        conventionalEstimate({{4, 1}, {2, 2}, {6, 3}}, std::vector(12, 1.0), fit, Sampler::Points).ofEncounterRate,
        7.0 / 9 / 4, 1e-12);
}

} // namespace
} // namespace ppkrige::test
