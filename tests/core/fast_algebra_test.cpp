#include "core/kriging/mixture_product.h"
#include "core/kriging/tile_system.h"
#include "core/support/clamped_exp.h"
#include "tests/support/fixtures.h"

#include <Eigen/Dense>

// CTest runs these a second time without the wide vectors.

namespace ppkrige::test {
namespace {

using Eigen::MatrixXd;

Raster noiseOn(const Grid &grid, Random &random)
{
    Raster noise(grid);
    std::generate(noise.begin(), noise.end(), [&] { return random.normal(); });
    return noise;
}

Grid someGrid(Random &random, double longest)
{
    const auto side = [&] { return static_cast<Index>(std::pow(longest, random.uniform())); };
    return {0, 0, 10, side(), side()};
}

MatrixXd matrixOf(MixtureProduct product, const Grid &grid)
{
    MatrixXd matrix(grid.size(), grid.size());
    Raster column(grid);
    for (Index cell = 0; cell < grid.size(); ++cell) {
        Raster impulse(grid);
        impulse[cell] = 1;
        product.apply(impulse, column, {});
        matrix.col(cell) = Eigen::VectorXd::Map(column.begin(), grid.size());
    }
    return matrix;
}

} // namespace

TEST(FastAlgebra, TheExponentialIsTheLibrarysWithinItsBounds)
{
    for (int step = -6000; step <= 6000; ++step)
        ASSERT_NEAR(clampedExp(step / 100.0) / std::exp(step / 100.0), 1, 1e-13) << step;
    EXPECT_EQ(clampedExp(0), 1);
    EXPECT_EQ(clampedExp(infinity), clampedExp(60));
    EXPECT_EQ(clampedExp(-1e300), clampedExp(-60));
    EXPECT_TRUE(std::isnan(clampedExp(noData)));
}

TEST(FastAlgebra, AMixturesProductIsTheSumOverAllPairsOfCells)
{
    Random random(1);
    for (Index trial = 0; trial < 40; ++trial) {
        const Grid grid = someGrid(random, 60);
        const std::vector<Gaussian> terms{{2, 3 * std::pow(30, random.uniform())},
                                          {1, 40 * std::pow(30, random.uniform())}};
        const bool atCentres = trial % 4 == 0;
        const Kernel kernel(MixtureModel(terms), atCentres ? Covariance::CellCentre : Covariance::CellAverage,
                            grid.cell, grid.rows, grid.cols);
        const Raster in = noiseOn(grid, random);
        Raster got(grid);
        MixtureProduct(terms, grid, atCentres ? 0 : grid.cell, MixtureProduct::exact, {trial - 7, 3 * trial / 2})
            .apply(in, got, {});
        for (Index cell = 0; cell < grid.size(); ++cell) {
            double want = 0;
            double squares = 0;
            for (Index other = 0; other < grid.size(); ++other) {
                const double entry =
                    kernel.at(cell / grid.cols - other / grid.cols, cell % grid.cols - other % grid.cols);
                want += entry * in[other];
                squares += square(entry);
            }
            ASSERT_NEAR(got[cell], want, 1e-5 * std::sqrt(squares)) << trial;
        }
    }
}

TEST(FastAlgebra, AProductInSinglePrecisionIsTheSameButForRounding)
{
    Random random(4);
    for (Index trial = 0; trial < 30; ++trial) {
        const Grid grid = someGrid(random, 200);
        MixtureProduct product({{2, 10 * std::pow(10, random.uniform())}, {1, 300}}, trial % 2 == 0 ? 0 : 0.3, grid,
                               {trial, -trial / 2});
        const Raster amounts = noiseOn(grid, random);
        Raster exact(grid);
        SingleRaster rough(grid);
        product.apply(amounts, exact, {});
        product.apply(SingleRaster(amounts), rough, {});
        for (Index cell = 0; cell < grid.size(); ++cell)
            ASSERT_NEAR(rough[cell], exact[cell], 1e-4) << trial;
    }
}

TEST(FastAlgebra, ARoughProductIsStillACovariance)
{
    for (const double scale : {19.0, 39.0, 41.0, 90.0}) {
        const Grid grid{0, 0, 10, 3, 70};
        const MatrixXd matrix = matrixOf({{{1, scale}}, 0, grid, {1, 2}}, grid);
        EXPECT_LT((matrix - matrix.transpose()).lpNorm<Eigen::Infinity>(), 1e-14) << scale;
        const Eigen::VectorXd variances = matrix.selfadjointView<Eigen::Lower>().eigenvalues();
        EXPECT_GT(variances.minCoeff(), -1e-8 * variances.maxCoeff()) << scale;
    }
}

TEST(FastAlgebra, QuadraticFormsAreThoseOfEigensSolve)
{
    Random random(2);
    const auto noise = [&](Index rows, Index cols) -> MatrixXd {
        return MatrixXd::NullaryExpr(rows, cols, [&] { return random.normal(); });
    };
    for (const Index size : {1, 3, 16, 17, 50}) {
        const MatrixXd root = noise(size, size);
        const MatrixXd system = root * root.transpose() + MatrixXd::Identity(size, size);
        const MatrixXd targets = noise(size % 5 * 9 + 1, size);
        const Eigen::ArrayXd want = (targets * system.llt().solve(targets.transpose())).diagonal();
        const MatrixXd lower = system.triangularView<Eigen::Lower>();
        for (const auto &[condition, tolerance] : {std::pair{100.0, 1e-4}, {1e6, 1e-7}})
            EXPECT_LT((quadraticForms(lower, targets, condition).array() / want - 1).abs().maxCoeff(), tolerance)
                << size;
    }
}

TEST(FastAlgebra, ASystemThatIsNotQuitePositiveGetsARidge)
{
    const MatrixXd system{{1, 1.05}, {1.05, 1}};
    const MatrixXd target{{1, 1}};
    EXPECT_NEAR(quadraticForms(system, target, 1)[0], 2 / (2.05 + spectrumFloor), 1e-5);
}

} // namespace ppkrige::test
