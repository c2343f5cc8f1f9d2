#include "core/loggaussian/sample_noise.h"

#include "tests/support/fixtures.h"

#include <boost/math/special_functions/bessel.hpp>

namespace ppkrige::test {
namespace {

using Distribution = SampleNoise::Distribution;

double densityOf(const SampleNoise &noise, double value, double exposure, double predictor)
{
    return std::exp(likelihoodOf(noise)->at(value, exposure, predictor).logProbability +
                    logConstantOf(noise, value, exposure));
}

class EachSampleNoise : public ::testing::TestWithParam<SampleNoise> {};

INSTANTIATE_TEST_SUITE_P(Engine, EachSampleNoise,
                         ::testing::Values(SampleNoise{Distribution::NegativeBinomial, 1e-6},
                                           SampleNoise{Distribution::NegativeBinomial, 2.5},
                                           SampleNoise{Distribution::Tweedie, 1.3, 1.25},
                                           SampleNoise{Distribution::Tweedie, 0.8, 1.75},
                                           SampleNoise{Distribution::Tweedie, 0.002, 1.5}));

} // namespace

TEST(NegativeBinomial, IsPoissonAboutAGammaMean)
{
    const SampleNoise noise{Distribution::NegativeBinomial, 0.25};
    const double mean = 3 * std::exp(0.4);
    for (const double count : {0, 1, 4, 19}) {
        double probability = 0;
        for (int node = 0; node < 20000; ++node) {
            const double factor = (node + 0.5) / 1000;
            const double ofFactor = 256 * std::pow(factor, 3) * std::exp(-4 * factor) / 6;
            probability +=
                ofFactor * std::pow(mean * factor, count) * std::exp(-mean * factor) / std::tgamma(count + 1) / 1000;
        }
        EXPECT_NEAR(densityOf(noise, count, 3, 0.4) / probability, 1, 1e-6);
    }
}

TEST(Tweedie, HasItsClosedFormAtAPowerOfOneAndAHalf)
{
    constexpr double mean = 2.3;
    for (const double dispersion : {0.012, 0.3, 6.0}) {
        const SampleNoise noise{Distribution::Tweedie, dispersion, 1.5};
        EXPECT_NEAR(std::log(densityOf(noise, 0, mean, 0)), -2 * std::sqrt(mean) / dispersion, 1e-9);
        for (const double amount : {0.01, 1.0, 2.5, 3.9}) {
            const double want = std::log(2 / (dispersion * std::sqrt(amount)) *
                                         boost::math::cyl_bessel_i(1, 4 * std::sqrt(amount) / dispersion)) -
                                2 * (amount + mean) / (dispersion * std::sqrt(mean));
            EXPECT_NEAR(std::log(densityOf(noise, amount, mean, 0)), want, 1e-3) << dispersion << " " << amount;
        }
    }
}

TEST_P(EachSampleNoise, SumsToOneWithTheMomentsThatItStatesAndDraws)
{
    const SampleNoise noise = GetParam();
    constexpr double mean = 3;
    const double variance = mean * noise.varianceOverMean(mean);
    std::array<double, 3> moments{densityOf(noise, 0, mean, 0), 0, 0};
    // Amounts are summed over their logarithm, since the density can be infinite at zero.
    constexpr double step = 0.005;
    for (int node = 1; node < (noise.ofCounts() ? 500 : 10000); ++node) {
        const double value = noise.ofCounts() ? node : 300 * std::exp(-node * step);
        const double probability = densityOf(noise, value, mean, 0) * (noise.ofCounts() ? 1 : step * value);
        moments = {moments[0] + probability, moments[1] + probability * value,
                   moments[2] + probability * square(value)};
    }
    EXPECT_NEAR(moments[0], 1, 1e-3);
    EXPECT_NEAR(moments[1] / moments[0], mean, 1e-3);
    EXPECT_NEAR((moments[2] / moments[0] - square(moments[1] / moments[0])) / variance, 1, 2e-3);

    Random random(1);
    std::vector<double> squares;
    std::vector<double> zeros;
    for (int draw = 0; draw < 40000; ++draw) {
        const double value = drawSample(noise, mean, random);
        squares.push_back(square(value - mean));
        zeros.push_back(value == 0 ? 1 : 0);
    }
    EXPECT_NEAR(test::mean(squares) / variance, 1, 0.06);
    EXPECT_NEAR(test::mean(zeros), densityOf(noise, 0, mean, 0), 0.01);
}

TEST_P(EachSampleNoise, HasTheSlopeAndCurvatureOfItsLogDensity)
{
    const auto likelihood = likelihoodOf(GetParam());
    for (const double value : {0, 1, 40})
        for (const double predictor : {-3.0, 0.2, 2.0}) {
            const Contribution own = likelihood->at(value, 7, predictor);
            const Contribution above = likelihood->at(value, 7, predictor + 1e-5);
            const Contribution below = likelihood->at(value, 7, predictor - 1e-5);
            EXPECT_NEAR(own.score, (above.logProbability - below.logProbability) / 2e-5,
                        1e-5 * (1 + std::abs(own.score)));
            EXPECT_NEAR(own.information / ((below.score - above.score) / 2e-5), 1, 1e-5);
        }
    const Contribution nothing = likelihood->at(0, 0, 1);
    EXPECT_EQ(std::abs(nothing.logProbability) + std::abs(nothing.score) + nothing.information, 0);
}

} // namespace ppkrige::test
