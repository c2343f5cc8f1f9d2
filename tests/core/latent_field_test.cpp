#include "core/loggaussian/covariances/plane.h"
#include "core/loggaussian/field_fit.h"
#include "core/loggaussian/field_map.h"
#include "dense.h"
#include "tests/support/fixtures.h"

#include <Eigen/Dense>

namespace ppkrige::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

const LatentField twoScales{{{0.6, 60, 0}, {0.9, 300, 0}}, {}, 0, {}};

MatrixXd covarianceOf(const LatentField &field, const Grid &grid)
{
    const MixtureModel model(field.gaussians());
    const LagFunction average = bruteForceAverages(model, grid);
    const MatrixXd averages = MatrixXd::NullaryExpr(grid.rows, grid.cols, average);
    return MatrixXd::NullaryExpr(grid.size(), grid.size(), [&](Index one, Index other) {
        return averages(std::abs(one / grid.cols - other / grid.cols), std::abs(one % grid.cols - other % grid.cols));
    });
}

/// The mode of the field, and its variance there, where each row of `exposures` is what one count saw of the cells.
/// These are the Newton steps of Rasmussen and Williams (2006), algorithm 3.1, with Fisher's information.
std::pair<VectorXd, VectorXd> denseNewton(const MatrixXd &covariance, const MatrixXd &exposures, const VectorXd &counts)
{
    VectorXd field = VectorXd::Zero(covariance.rows());
    MatrixXd gain;
    MatrixXd shares;
    double change = 1;
    for (int steps = 0; steps < 100 && change > 1e-4; ++steps) {
        const VectorXd ratios = field.array().exp();
        const VectorXd means = exposures * ratios;
        shares = means.cwiseInverse().asDiagonal() * exposures * ratios.asDiagonal();
        MatrixXd ofData = shares * covariance * shares.transpose();
        ofData.diagonal() += means.cwiseInverse();
        gain = ofData.llt().solve(shares * covariance).transpose();
        const VectorXd step = gain * (shares * field + (counts - means).cwiseQuotient(means)) - field;
        change = step.cwiseAbs().maxCoeff();
        field += 0.7 * step / std::max(1.0, change);
    }
    EXPECT_LE(change, 1e-4);
    return {field, (covariance - gain * shares * covariance).diagonal()};
}

Observations observed(const Survey &survey, const Grid &grid)
{
    return atIntensity(bin(survey, grid), survey.count() / survey.window.area(), 1);
}

Posterior onPlane(const Observations &data, const LatentField &field, Phase phase = {})
{
    return {ObservationOperator(data), std::make_shared<PlaneCovariance>(field, data.grid(), phase), Mean::Known};
}

void expectLogarithmNear(const Raster &ratio, const VectorXd &field, double tolerance)
{
    EXPECT_GT(field.maxCoeff() - field.minCoeff(), 2);
    for (Index cell = 0; cell < ratio.size(); ++cell)
        ASSERT_NEAR(std::log(ratio[cell]), field[cell], tolerance) << cell;
}

/// A sum of many waves, drawn from each term's spectrum.
Raster sumOfWaves(const LatentField &field, const Grid &grid, Random &random)
{
    constexpr int waves = 200;
    Raster sum(grid);
    for (const LatentField::Term &term : field.terms)
        for (int wave = 0; wave < waves; ++wave) {
            const double across = std::sqrt(2.0) / term.scale * random.normal();
            const double up = std::sqrt(2.0) / term.scale * random.normal();
            const double phase = 2 * pi * random.uniform();
            sum.assign([&](Index cell) {
                const Point at = grid.centre(cell / grid.cols, cell % grid.cols);
                return sum[cell] + std::sqrt(2 * term.variance / waves) * std::cos(across * at.x + up * at.y + phase);
            });
        }
    return sum;
}

} // namespace

TEST(LatentField, IsThatOfADenseNewtonSolve)
{
    const Grid grid = Grid::over(kilometre, 50);
    const MatrixXd covariance = covarianceOf(twoScales, grid);
    for (std::uint64_t seed = 1; seed < 3; ++seed) {
        const Observations data = observed(simulated(raggedWindow(seed), paperProcess, seed), grid);
        std::vector<Index> seen;
        for (Index cell = 0; cell < grid.size(); ++cell)
            if (data.exposure.cells[cell] > 0)
                seen.push_back(cell);
        const MatrixXd exposures = VectorXd::Map(data.exposure.cells.begin(), grid.size()).asDiagonal();
        const auto [field, variance] =
            denseNewton(covariance, exposures(seen, Eigen::all), VectorXd::Map(data.counts.begin(), grid.size())(seen));
        const FieldMap map = mapField(ObservationOperator(data), twoScales, {0, {}, true}, {}).value_or(FieldMap());
        ASSERT_FALSE(map.ratio.empty());
        expectLogarithmNear(map.ratio, field, 0.01);

        // On ragged ground the local rule errs on the safe side.
        const Raster stated = map.variance();
        for (Index cell = 0; cell < grid.size(); ++cell) {
            ASSERT_GT(stated[cell], 0.95 * variance[cell]);
            ASSERT_LE(stated[cell], map.priorVariance);
        }
    }
}

TEST(LatentField, OfCountsInPlotsIsThatOfADenseNewtonSolve)
{
    const Grid grid = Grid::over(kilometre, 50);
    const Survey survey =
        countedIn(scatteredSquares(kilometre, 20, 100, 1), simulated(Window(kilometre), paperProcess, 1).points);
    MatrixXd exposures(length(survey.plots), grid.size());
    VectorXd counts(exposures.rows());
    for (Index k = 0; k < counts.size(); ++k) {
        exposures.row(k) = VectorXd::Map(coverage(survey.plots[k].shape, grid).begin(), grid.size());
        counts[k] = survey.plots[k].count;
    }
    exposures *= counts.sum() / exposures.sum();
    const FieldMap map =
        mapField(ObservationOperator(observed(survey, grid)), twoScales, {0, {}, true}, {}).value_or(FieldMap());
    ASSERT_FALSE(map.ratio.empty());
    expectLogarithmNear(map.ratio, denseNewton(covarianceOf(twoScales, grid), exposures, counts).first, 0.02);
}

TEST(LatentField, FollowsCountsThatOutgrowSinglePrecision)
{
    const Grid grid = Grid::over(kilometre, 40);
    for (const double count : {1e2, 1e5, 1e8}) {
        Observations data{Raster(grid), {Raster(grid, count), {}}, {}};
        data.counts.assign([&](Index cell) { return count * std::exp(2 * std::sin(grid.centre(cell).x / 200)); });
        Posterior posterior = onPlane(data, twoScales);
        ASSERT_TRUE(posterior.converge(1e-3, {})) << count;
        // So many counts leave the prior no say.
        for (Index cell = 0; cell < grid.size(); ++cell)
            ASSERT_NEAR(posterior.predictor()[cell], std::log(data.counts[cell] / count), 0.002 + 10 / count) << count;
    }
}

TEST(LatentMap, OnMergedCellsIsThatOfTheCellsToAFractionOfItsError)
{
    const LatentField plain{{{1, 80, 0.5}, {2, 160, 1}}, {}, 0, {}};
    const LatentField withFaintDetail{{{0.003, 40, 0.0015}, {1, 80, 0.5}, {2, 160, 1}}, {}, 0, {}};
    const Survey survey = simulated(raggedWindow(1), paperProcess, 1);
    for (const auto &[cell, field] : {std::pair(8.0, plain), {5.3, plain}, {8.0, withFaintDetail}}) {
        const Observations data = observed(survey, Grid::over(kilometre, cell));
        Posterior onCells = onPlane(data, field, {5, -2});
        ASSERT_TRUE(onCells.converge(1e-3, {}));
        const FieldMap map = mapField(ObservationOperator(data), field, {0, {5, -2}, true}, {}).value_or(FieldMap());
        ASSERT_FALSE(map.ratio.empty());
        const Raster variance = map.variance();
        Raster scores(data.grid());
        scores.assign([&](Index k) {
            return std::abs(std::log(map.ratio[k]) - onCells.predictor()[k]) / std::sqrt(variance[k]);
        });
        EXPECT_TRUE(map.squares) << "the cells were not merged";
        EXPECT_LT(scores.sum() / static_cast<double>(scores.size()), 0.03) << cell;
        EXPECT_LT(scores.largest(), 0.2) << cell;
        EXPECT_NEAR(dot(map.ratio, data.exposure.cells) / onCells.information().cells.sum(), 1, 0.003) << cell;
        EXPECT_NEAR(map.posterior->information().cells.sum(), dot(map.ratio, data.exposure.cells), 1e-6);
    }
}

TEST(LatentMap, OnMergedCellsCarriesTheSameSlopesIntoGaps)
{
    const LatentField field{{{1.9, 170, 0}}, {}, 0, {}};
    const PointPattern points = simulated(Window(kilometre), {Process::Thomas, 2e-3, 55, 80}, 3).points;
    const Window window = chequerboard(kilometre, 5);
    for (const Survey &survey :
         {Survey(pointsWithin(points, window), window), countedIn(scatteredSquares(kilometre, 60, 50, 1), points)}) {
        const Observations data = observed(survey, Grid::over(kilometre, 8));
        Posterior onCells = onPlane(data, field);
        ASSERT_TRUE(onCells.converge(1e-3, {}));
        expectLogarithmNear(mapField(ObservationOperator(data), field, {}, {}).value_or(FieldMap()).ratio,
                            VectorXd::Map(onCells.predictor().begin(), data.grid().size()), 0.04);
    }
}

TEST(LatentMap, IsNotMergedWhereTheDataAreFarSharperThanTheModel)
{
    const LatentField field{{{6, 110, 3}}, {}, 0, {}};
    const Observations data =
        observed(simulated(Window(kilometre), {Process::Thomas, 5e-3, 6, 1000}, 1), Grid::over(kilometre, 10));
    Posterior onCells = onPlane(data, field);
    ASSERT_TRUE(onCells.converge(5e-3, {}));
    const FieldMap map = mapField(ObservationOperator(data), field, {}, {}).value_or(FieldMap());
    ASSERT_FALSE(map.ratio.empty());
    EXPECT_NEAR(std::log(map.ratio.largest()), onCells.predictor().largest(), 1e-6);
}

TEST(LatentMap, KeepsItsPeaksOnEitherSideOfTheSharpestThatIsMerged)
{
    const LatentField field{{{6, 110, 3}}, {}, 0, {}};
    int merged = 0;
    const std::vector<double> deviations{12, 14, 16, 20, 30, 40};
    for (const double deviation : deviations) {
        const Observations data = observed(simulated(Window(kilometre), {Process::Thomas, 5e-3, deviation, 500}, 1),
                                           Grid::over(kilometre, 10));
        Posterior onCells = onPlane(data, field);
        ASSERT_TRUE(onCells.converge(5e-3, {}));
        const FieldMap map = mapField(ObservationOperator(data), field, {}, {}).value_or(FieldMap());
        ASSERT_FALSE(map.ratio.empty());
        merged += map.squares ? 1 : 0;
        double moved = 0;
        for (Index cell = 0; cell < map.ratio.size(); ++cell)
            moved += std::abs(map.ratio[cell] * data.exposure.cells[cell] - onCells.information().cells[cell]);
        EXPECT_LT(moved / data.counts.sum(), 0.01) << deviation;
        EXPECT_NEAR(std::log(map.ratio.largest()), onCells.predictor().largest(), 0.02) << deviation;
    }
    EXPECT_GT(merged, 0);
    EXPECT_LT(merged, length(deviations));
}

TEST(LogPredictor, AsFittedAndBlendedAgreesWithALongMarkovChain)
{
    const Grid grid = Grid::over(kilometre, 62.5);
    const Survey survey = simulated(chequerboard(kilometre, 4), {Process::LogGaussian, 5e-4, 100, 0, 2.5}, 1);
    ModelOptions options = logGaussian();
    options.intensity = survey.count() / survey.window.area();
    SurveyModel fitted = fitSurvey(survey, options);
    ASSERT_TRUE(fitted.latent);
    LatentField &field = fitted.latent.value().field;
    const MixtureModel covariance(field.gaussiansOn(grid.cell));
    const Observations data = observed(survey, grid);
    const ChainSummary chain = sampleByChain(data, bruteForceAverages(covariance, grid), 3000);

    // Root mean squares over the cells, in the chain's deviations: of the map's distance from its mean, and of the
    // error.
    const auto scoresOf = [&](bool seen) {
        const IntensityMap map =
            mapIntensity(survey, fitted, Window(kilometre), {Method::Filtered, grid.cell, {}, {}, true, true});
        std::vector<double> distances;
        std::vector<double> errors;
        for (Index cell = 0; cell < grid.size(); ++cell)
            if ((data.exposure.cells[cell] > 0) == seen) {
                distances.push_back(
                    square((map.intensity[cell] / fitted.intensity - chain.mean[cell]) / chain.deviation[cell]));
                errors.push_back(square(map.error[cell] / fitted.intensity / chain.deviation[cell]));
            }
        return std::pair(std::sqrt(mean(distances)), std::sqrt(mean(errors)));
    };
    for (const bool seen : {true, false}) {
        const auto [distance, error] = scoresOf(seen);
        EXPECT_LT(distance, seen ? 0.05 : 0.2) << seen;
        EXPECT_NEAR(error, 1, 0.15) << seen;
    }
    const double corrected = scoresOf(true).first;
    for (LatentField::Term &term : field.terms)
        term.lift = 0;
    EXPECT_GT(scoresOf(true).first, 2 * corrected) << "the mean corrections do nothing";
}

TEST(MixtureProduct, OnItsLatticesIsThatOfTheCells)
{
    const Grid grid = Grid::over({0, 0, 1000, 730}, 10);
    for (const double scale : {8.0, 30.0, 50.0, 170.0, 600.0}) {
        const Kernel want(MixtureModel({{1, scale}}), Covariance::CellAverage, grid.cell, grid.rows, grid.cols);
        Raster impulse(grid);
        Raster got(grid);
        impulse(1, 37) = 1;
        MixtureProduct({{1, scale}}, 0, grid, {-3, 6}).apply(impulse, got, {});
        for (Index cell = 0; cell < grid.size(); ++cell)
            ASSERT_NEAR(got[cell], want.at(std::abs(cell / grid.cols - 1), std::abs(cell % grid.cols - 37)), 1e-2)
                << scale;
    }
}

TEST(LatentFit, RecoversKnownVariances)
{
    const LatentField truth{{{0.5, 20, 0}, {0.8, 100, 0}}, {}, 0, {}};
    const Grid grid = Grid::over(kilometre, 10);
    const std::vector<double> distances{10, 25, 60, 120, 300};
    constexpr int seeds = 3;
    std::vector<double> found(distances.size());
    for (int seed = 0; seed < seeds; ++seed) {
        Random random(seed);
        Observations data{sumOfWaves(truth, grid, random), {Raster(grid, 1), {}}, {}};
        for (double &value : data.counts)
            value = static_cast<double>(random.poisson(0.5 * std::exp(value)));
        FieldFitting fitting;
        fitting.widestScale = 500;
        const double perCell = data.counts.sum() / static_cast<double>(grid.size());
        const LatentField fitted =
            fitField(ObservationOperator(atIntensity(data, perCell, 1)), fitting, {}).value_or(LatentField());
        for (std::size_t k = 0; k < distances.size(); ++k)
            found[k] += fitted.covariance(distances[k]) / seeds;
    }
    for (std::size_t k = 0; k < distances.size(); ++k)
        EXPECT_NEAR(found[k], truth.covariance(distances[k]), 0.15) << distances[k];
}

TEST(LatentFit, RecoversAnExponentialCovariance)
{
    ModelOptions options = logGaussian();
    options.family = Family::LogGaussian;
    std::vector<double> variances;
    std::vector<double> scales;
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        const Survey survey = simulated(Window(kilometre), {Process::LogGaussian, 8e-3, 40, 0, 1.2}, seed);
        const LatentField field = fitSurvey(survey, options).latent.value_or(LatentModel()).field;
        const LatentField::Exponential fitted = field.exponential.value_or(LatentField::Exponential{0, 0});
        variances.push_back(fitted.variance);
        scales.push_back(fitted.scale);
        EXPECT_NEAR(field.covariance(fitted.scale) / fitted.variance, std::exp(-1), 0.02);
    }
    EXPECT_NEAR(mean(variances), 1.2, 0.2);
    EXPECT_NEAR(mean(scales), 40, 8);
}

} // namespace ppkrige::test
