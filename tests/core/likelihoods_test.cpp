#include "core/loggaussian/covariances/plane.h"
#include "core/loggaussian/likelihoods/binomial.h"
#include "core/loggaussian/likelihoods/poisson.h"
#include "core/loggaussian/posterior.h"
#include "tests/support/fixtures.h"

#include <cmath>

namespace ppkrige::test {
namespace {

/// Each with the probability of a value, written out.
struct Listed {
    std::shared_ptr<const Likelihood> likelihood;
    double (*probability)(double value, double size, double predictor);
};

double factorial(double count) { return std::tgamma(count + 1); }

double ofPoisson(double count, double exposure, double predictor)
{
    const double mean = exposure * std::exp(predictor);
    return std::pow(mean, count) * std::exp(-mean) / factorial(count);
}

double ofBinomial(double count, double trials, double predictor)
{
    const double share = 1 / (1 + std::exp(-predictor));
    return count > trials ? 0
                          : factorial(trials) / factorial(count) / factorial(trials - count) * std::pow(share, count) *
                                std::pow(1 - share, trials - count);
}

class EachLikelihood : public ::testing::TestWithParam<Listed> {};

INSTANTIATE_TEST_SUITE_P(Engine, EachLikelihood,
                         ::testing::Values(Listed{std::make_shared<PoissonLikelihood>(), ofPoisson},
                                           Listed{std::make_shared<BinomialLikelihood>(), ofBinomial}));

} // namespace

TEST_P(EachLikelihood, HasTheScoreAndInformationOfItsDistribution)
{
    const auto &[likelihood, probability] = GetParam();
    constexpr double size = 7;
    for (const double predictor : {-3.0, 0.2, 1.1}) {
        double varianceOfScore = 0;
        for (int value = 0; value < 100 && probability(value, size, predictor) > 0; ++value) {
            const Contribution own = likelihood->at(value, size, predictor);
            const double change =
                std::log(probability(value, size, predictor + 1e-5) / probability(value, size, predictor - 1e-5));
            EXPECT_NEAR(own.score, change / 2e-5, 1e-6);
            EXPECT_NEAR(own.logProbability - likelihood->at(value, size, 0).logProbability,
                        std::log(probability(value, size, predictor) / probability(value, size, 0)), 1e-9);
            varianceOfScore += probability(value, size, predictor) * square(own.score);
        }
        EXPECT_NEAR(likelihood->at(2, size, predictor).information, varianceOfScore, 1e-9);
    }
}

TEST_P(EachLikelihood, GivesPlotsTheGradientOfTheirLogLikelihood)
{
    const Grid grid = Grid::over(kilometre, 100);
    Survey survey =
        countedIn(scatteredSquares(kilometre, 25, 70, 1), simulated(Window(kilometre), paperProcess, 1).points);
    for (Plot &plot : survey.plots)
        plot.effort = 0.02;
    const ObservationOperator data(bin(survey, grid), GetParam().likelihood, Raster(grid, -3));
    Random random(1);
    Raster predictor(grid);
    std::generate(predictor.begin(), predictor.end(), [&] { return random.normal(); });
    const Raster score = data.linearised(predictor).score;
    EXPECT_GT(score.largest(), 1);
    for (Index cell = 0; cell < grid.size(); ++cell) {
        Raster higher = predictor;
        Raster lower = predictor;
        higher[cell] += 1e-5;
        lower[cell] -= 1e-5;
        ASSERT_NEAR(score[cell], (data.logLikelihood(higher) - data.logLikelihood(lower)) / 2e-5, 1e-5) << cell;
    }
}

TEST_P(EachLikelihood, SaysWhenItsPosteriorHasNoMode)
{
    // With nothing found, an estimated level falls for ever.
    const Grid grid = Grid::over(kilometre, 100);
    const LatentField field{{{1, 200, 0}}, {}, 0, {}};
    for (const double found : {0, 1}) {
        Posterior posterior({{Raster(grid, found), {Raster(grid, 3), {}}, {}}, GetParam().likelihood},
                            std::make_shared<PlaneCovariance>(field, grid), Mean::Estimated);
        EXPECT_EQ(posterior.converge(1e-3, {}), found > 0);
    }
}

} // namespace ppkrige::test
