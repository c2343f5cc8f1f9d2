#include "core/comparison/sampled_covariates.h"
#include "core/comparison/tallies.h"
#include "core/comparison/tally_covariance.h"
#include "core/survey/merged_cells.h"
#include "core/trend/regression.h"
#include "tests/support/comparison_trials.h"

#include <Eigen/Cholesky>

namespace ppkrige::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

const LatentField ratioOfTwoScales{{{0.4, 750, 0}, {0.7, 3000, 0}}, {}, 0, {}};

double covarianceAt(const Point &one, const Point &other)
{
    return ratioOfTwoScales.covariance(distanceBetween(one, other));
}

MatrixXd covarianceAmong(const Pairing &pairing)
{
    const std::vector<Point> places = centresOf(pairing);
    return MatrixXd::NullaryExpr(length(places), length(places),
                                 [&](Index i, Index j) { return covarianceAt(places[i], places[j]); });
}

/// On the centres of 100 m cells, with several points and an effort of its own at each.
Pairing talliesOf(Pairing::Basis basis)
{
    Random random(3);
    Pairing pairing{basis, {}};
    const Grid grid = Grid::over(county, 100);
    for (int k = 0; k < 120; ++k) {
        const Point place = grid.centre(random.below(grid.rows), random.below(grid.cols));
        const double offset = 0.5 * random.normal();
        const auto cases = static_cast<double>(random.poisson(2 * nearSource(place) * std::exp(offset)));
        pairing.tallies.push_back({place, {}, cases, static_cast<double>(1 + random.poisson(2)), offset});
    }
    return pairing;
}

struct DenseFit {
    VectorXd weights;
    /// Of the working observations: the prior's, and the inverse of the information.
    MatrixXd covariance;
};

/// Iteratively reweighted least squares, with the likelihoods written out.
DenseFit denseFit(const Pairing &pairing, const MatrixXd &prior, double base)
{
    VectorXd field = VectorXd::Zero(prior.rows());
    DenseFit fit;
    for (int step = 0; step < 15; ++step) {
        VectorXd working = field;
        fit.covariance = prior;
        for (Index k = 0; k < field.size(); ++k) {
            const Tally &tally = pairing.tallies[k];
            const double odds = std::exp(base + field[k] + tally.offset);
            const bool people = pairing.basis == Pairing::Basis::People;
            const double mean = people ? tally.controls * odds : (tally.cases + tally.controls) * odds / (1 + odds);
            const double variance = people ? mean : mean / (1 + odds);
            working[k] += (tally.cases - mean) / variance;
            fit.covariance(k, k) += 1 / variance;
        }
        fit.weights = fit.covariance.llt().solve(working);
        field = prior * fit.weights;
    }
    return fit;
}

} // namespace

TEST(RatioField, AgreesWithADenseSolve)
{
    for (const Pairing::Basis basis : {Pairing::Basis::Places, Pairing::Basis::People}) {
        const Pairing pairing = talliesOf(basis);
        const Footprints footprints(pairing, Grid::over(county, 100), {});
        Posterior ratio(observationsOf(pairing, perTally(pairing, 0.2)),
                        std::make_shared<TallyCovariance>(ratioOfTwoScales, footprints), Mean::Known);
        ASSERT_TRUE(ratio.converge(1e-4, {}));
        const MatrixXd prior = covarianceAmong(pairing);
        const VectorXd field = prior * denseFit(pairing, prior, 0.2).weights;
        EXPECT_GT(field.maxCoeff() - field.minCoeff(), 1);
        for (Index k = 0; k < field.size(); ++k)
            ASSERT_NEAR(ratio.predictor()[k], field[k], 0.01) << k;
    }
}

TEST(RatioMap, AndItsLimitsAgreeWithADenseSolve)
{
    RatioModel model;
    model.pairing = talliesOf(Pairing::Basis::Places);
    model.noise = {model.pairing, 0.01};
    model.chanceIfEven = 0;
    model.field = ratioOfTwoScales;
    model.grid = Grid::over(county, 100);
    const RatioMap map = mapRatio(model, Window(county.grown(1000)), {true, 1, 0.9, 100});

    const double level = levelOf(model.pairing);
    const MatrixXd prior = covarianceAmong(model.pairing);
    const DenseFit fit = denseFit(model.pairing, prior, level);
    const auto solver = fit.covariance.llt();
    // The overall ratio moves with the mean of the field, weighted by the information.
    VectorXd shares = (fit.covariance - prior).diagonal().cwiseInverse();
    shares /= shares.sum();
    const VectorXd withMean = prior * shares;
    const Grid &grid = map.ratio.grid();
    for (Index cell = 0; cell < grid.size(); cell += 97) {
        const Point place = grid.centre(cell / grid.cols, cell % grid.cols);
        const VectorXd withCell = VectorXd::NullaryExpr(
            prior.rows(), [&](Index k) { return covarianceAt(place, model.pairing.tallies[k].centre); });
        const VectorXd contrast = withCell - withMean;
        const double variance = ratioOfTwoScales.covariance(0) - 2 * withCell.dot(shares) + shares.dot(withMean) -
                                contrast.dot(solver.solve(contrast));
        ASSERT_NEAR(std::log(map.ratio[cell]), withCell.dot(fit.weights), 0.02) << cell;
        ASSERT_NEAR(std::log(map.upper[cell] / map.ratio[cell]) / 1.645 / std::sqrt(variance), 1, 0.06) << cell;
    }
}

TEST(RatioEffects, AndTheirErrorsAgreeWithADenseSolve)
{
    const Pairing pairing = talliesOf(Pairing::Basis::Places);
    const auto stripes = [](const Point &p) { return std::sin(p.x / 400); };
    const Footprints footprints(pairing, Grid::over(county, 100), {});
    const std::vector<Covariate> covariates{{"stripes", fieldOf(stripes)}};
    const SampledCovariates sampled(pairing, covariates, {});
    const Trend design = sampled.design(pairing, covariates, EffectShape::Straight, {});
    const std::vector<Raster> columns = sampled.columnsOf(design);
    const ObservationOperator plain = observationsOf(pairing, perTally(pairing));
    TrendRegression effects(design, [&](Index effect) { return columns[effect]; }, plain, 0, {});
    Posterior ratio(plain, std::make_shared<TallyCovariance>(ratioOfTwoScales, footprints), Mean::Estimated);
    for (int step = 0; step < 3; ++step) {
        ratio.setData(observationsOf(pairing, trendOfTallies(pairing, effects.trend(), columns)));
        ASSERT_TRUE(ratio.converge(1e-3, {}));
        effects.stepWith(ratio, {ratio.grid(), 1}, {});
    }

    const VectorXd column =
        VectorXd::NullaryExpr(length(pairing.tallies), [&](Index k) { return stripes(pairing.tallies[k].centre); });
    const double slopeVariance = 4 / square(effects.trend().terms[0].effects[0].spread);
    const MatrixXd prior = (covarianceAmong(pairing) + slopeVariance * column * column.transpose()).array() + 1e4;
    const DenseFit fit = denseFit(pairing, prior, 0);
    const double error =
        std::sqrt(slopeVariance - square(slopeVariance) * column.dot(fit.covariance.llt().solve(column)));
    const EffectSummary effect = summarise(effects.trend()).front();
    EXPECT_NEAR(effect.estimate, slopeVariance * column.dot(fit.weights), 0.05 * error);
    EXPECT_NEAR(effect.standardError / error, 1, 0.02);
}

} // namespace ppkrige::test
