#include "core/kriging/explained.h"
#include "core/predictors/predictor.h"
#include "dense.h"
#include "tests/support/fixtures.h"

namespace ppkrige::test {
namespace {

struct Case {
    const char *name;
    ModelPtr model;
    double intensity;
    Covariance covariance = Covariance::CellAverage;
};

void PrintTo(const Case &value, std::ostream *stream) { *stream << value.name; }

LagFunction lagsOf(const Kernel &kernel)
{
    return [kernel](Index down, Index across) { return kernel.at(down, across); };
}

/// The kernels themselves are checked against quadrature elsewhere.
void expectDense(const Kriging &kriging)
{
    const Grid &grid = kriging.grid();
    DenseOptions options;
    options.diagonal = kriging.prior().covariance == Covariance::Diagonal;
    const LagFunction whole = lagsOf(kriging.prior().kernelFor(grid));
    DenseSolution want = solveDensely(kriging.observations(), whole, options);
    const Uncertainty got = uncertaintyOf(kriging, grid.whole());
    if (kriging.prior().model->repels()) {
        options.target = lagsOf(kriging.prior().signalKernelFor(grid));
        const DenseSolution seen = solveDensely(kriging.observations(), whole, options);
        want.squaredError = seen.squaredError;
        want.variance.assign([&](Index cell) {
            const double share = kriging.seenShare(cell);
            return share == 0 ? want.variance[cell] : share == 1 ? seen.variance[cell] : got.variance[cell];
        });
    }
    double worst = 0;
    for (Index cell = 0; cell < grid.size(); ++cell)
        worst = std::max(worst, std::abs(std::sqrt(got.squaredError[cell] / want.squaredError[cell]) - 1));
    const double variance = largestDifference(got.variance, want.variance) / want.variance.largest();
    EXPECT_LT(worst, 0.05);
    EXPECT_LT(variance, 0.05);
}

class ErrorMap : public ::testing::TestWithParam<Case> {};

} // namespace

TEST(ErrorMapOfASmootherIntensity, IsThatOfDenseAlgebra)
{
    const Grid grid = Grid::over(kilometre, 40);
    const auto model = std::make_shared<MixtureModel>(std::vector<Gaussian>{{3, 40}, {1, 250}});
    const Kriging kriging(bin(simulated(bands(kilometre, 2), paperProcess, 1), grid), model,
                          {Covariance::CellAverage, {}, 1, 100});
    const MixtureModel smoother({{1, 250}});
    DenseOptions options;
    options.target = bruteForceAverages(smoother, grid);
    const Raster want =
        solveDensely(kriging.observations(), lagsOf(kriging.prior().kernelFor(grid)), options).squaredError;
    const Raster got = uncertaintyOf(kriging, grid.whole()).squaredError;
    for (Index cell = 0; cell < grid.size(); ++cell)
        ASSERT_NEAR(std::sqrt(got[cell] / want[cell]), 1, 0.05) << cell;
}

TEST_P(ErrorMap, IsWithinFivePerCentOfDenseAlgebraInEveryCell)
{
    const Case &test = GetParam();
    for (const Window &window : {raggedWindow(std::string(test.name).size()), chequerboard(kilometre, 7)}) {
        const Survey survey = simulated(window, {Process::Poisson, test.intensity}, 1);
        expectDense(Kriging(bin(survey, Grid::over(kilometre, 25)), test.model, {test.covariance, {}}));
    }
}

INSTANTIATE_TEST_SUITE_P(
    Models, ErrorMap,
    ::testing::Values(Case{"Thomas", paperModel(), 5e-4}, Case{"Wide", std::make_shared<ThomasModel>(3e-6, 90), 2e-4},
                      Case{"WideAndDense", std::make_shared<ThomasModel>(3e-6, 120), 2e-2},
                      Case{"WiderThanTheRegion", std::make_shared<ThomasModel>(1e-7, 900), 5e-4},
                      Case{"FinerThanACell", std::make_shared<ThomasModel>(1e-4, 5), 1e-3},
                      Case{"Mixture", std::make_shared<MixtureModel>(std::vector<Gaussian>{{4, 30}, {3, 350}}), 2e-3},
                      Case{"TightAndLarge", std::make_shared<MixtureModel>(std::vector<Gaussian>{{308, 66}}), 2.5e-4},
                      Case{"Matern", std::make_shared<MaternModel>(1e-5, 150), 1e-3},
                      Case{"LogGaussian", std::make_shared<LogGaussianModel>(1, 200), 1e-3},
                      Case{"Inhibition", std::make_shared<InhibitionModel>(1, 45), 1e-4},
                      Case{"Empirical",
                           std::make_shared<EmpiricalModel>(std::vector<double>{0, 30, 60, 120, 240},
                                                            std::vector<double>{0.3, 1, 1.7, 1.3, 1}),
                           2e-4},
                      Case{"Centres", paperModel(), 5e-4, Covariance::CellCentre},
                      Case{"Diagonal", std::make_shared<ThomasModel>(2e-3, 30), 5e-4, Covariance::Diagonal}));

TEST(ErrorMapOfManyCells, IsWithinFivePerCentOfASolveForEachCell)
{
    // Too many cells for dense algebra, so that they are lumped in squares.
    const Box box{0, 0, 1500, 1500};
    const Grid grid = Grid::over(box, 10);
    const Exposure exposure{coverage(chequerboard(box, 7), grid), {}};
    Random random(1);
    for (const auto &[terms, intensity] : std::vector<std::pair<std::vector<Gaussian>, double>>{
             {{{3, 60}}, 5e-3}, {{{3, 140}}, 5e-4}, {{{5, 30}, {2, 250}}, 5e-5}}) {
        const Prior prior{std::make_shared<MixtureModel>(terms), Covariance::CellAverage, intensity};
        const Kernel kernel = prior.kernelFor(grid);
        const Block block{40, 40, 30, 30};
        const Raster explained = explainedVariance(exposure, prior, kernel, block);
        Solver solver(exposure, prior);
        for (int trial = 0; trial < 12; ++trial) {
            const auto cell = static_cast<Index>(random.below(explained.size()));
            const Index onGrid = (block.row + cell / block.cols) * grid.cols + block.col + cell % block.cols;
            Raster impulse(grid);
            impulse[onGrid] = 1;
            const double want = solver.solve(impulse, Mean::Known, 1e-6 * intensity)[onGrid] / intensity;
            EXPECT_NEAR(std::sqrt((kernel.atZero() - explained[cell]) / want), 1, 0.05) << terms[0].scale;
        }
    }
}

TEST(ErrorMapOfPlots, IsWithinFivePerCentOfDenseAlgebra)
{
    const PointPattern points = simulate(Window(kilometre), {Process::Poisson, 2e-3}, 1).points;
    for (const auto &[count, side] : {std::pair{300, 12.5}, {60, 50.0}, {10, 125.0}, {3, 250.0}})
        expectDense(Kriging(
            bin(countedIn(scatteredSquares(kilometre, count, side, 1), points), Grid::over(kilometre, 1000.0 / 48)),
            paperModel()));
}

TEST(Variance, OfThePapersInterpolatorTendsToIntensityOverCellArea)
{
    const Survey survey = simulated(Window(kilometre), paperProcess, 1);
    MapOptions options;
    options.method = Method::Interpolator;
    options.wantVariance = options.wantError = true;
    const double lambda = survey.count() / 1e6;
    const auto ratio = [&](double cell) {
        return mapOf(survey, given(paperModel()), cell, options).variance[0] * square(cell) / lambda;
    };
    EXPECT_GT(ratio(50), 2);
    EXPECT_NEAR(ratio(2), 1, 0.01);
    EXPECT_NEAR(mapOf(survey, given(paperModel()), 50, options).error[0], std::sqrt(lambda / 2500), 1e-12);
}

TEST(ErrorOfAZone, IsWithinFivePerCentOfDenseAlgebra)
{
    const Grid grid = Grid::over({0, 0, 4000, 400}, 25);
    const Survey survey = simulated(chequerboard({0, 0, 2000, 400}, 15), {Process::Poisson, 1e-3}, 1);
    const std::vector<Box> zones{
        {140, 40, 150, 50}, {300, 0, 700, 400}, {0, 0, 4000, 400}, {2100, 100, 2300, 300}, {3000, 0, 3100, 99}};
    DenseOptions options;
    for (const Box &zone : zones) {
        Window unseen(zone);
        unseen.remove(survey.window.clipped(zone));
        options.sums.push_back(coverage(unseen, grid));
    }
    for (const ModelPtr &model :
         {paperModel(), ModelPtr(std::make_shared<MixtureModel>(std::vector<Gaussian>{{2, 40}, {1, 900}}))}) {
        const SurveyModel fitted = fitSurvey(survey, given(model));
        const auto forecaster = predictorOf(Observed(survey), fitted)->forecaster(grid, infinity, {});
        const DenseSolution dense = solveDensely(bin(survey, grid), lagsOf(fitted.prior().kernelFor(grid)), options);
        for (std::size_t k = 0; k < zones.size(); ++k) {
            const CountForecast got = forecaster->forecast(options.sums[k].part(grid.covering(zones[k])), {}, {});
            EXPECT_NEAR(std::sqrt((got.variance - got.mean) / dense.squaredErrorOfSums[k]), 1, 0.05) << k;
        }
    }
}

} // namespace ppkrige::test
