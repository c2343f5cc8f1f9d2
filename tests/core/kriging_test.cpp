#include "core/kriging/convolution.h"
#include "dense.h"
#include "tests/support/fixtures.h"

namespace ppkrige::test {
namespace {

Observations ragged(std::uint64_t seed, double cell)
{
    return bin(simulated(raggedWindow(seed), paperProcess, seed), Grid::over(kilometre, cell));
}

double distanceFromDense(const Observations &observations, const ModelPtr &model, const KrigingOptions &options = {},
                         const DenseOptions &denseOptions = {})
{
    const Kriging kriging(observations, model, options);
    const DenseSolution dense =
        solveDensely(observations, bruteForceAverages(*model, observations.grid()), denseOptions);
    return largestDifference(kriging.intensity(), dense.intensity) / kriging.prior().intensity;
}

} // namespace

TEST(Kriging, IsTheDenseSolutionOfProposition31ForEachClusterModel)
{
    const std::vector<ModelPtr> models{
        paperModel(), std::make_shared<MixtureModel>(std::vector<Gaussian>{{5, 20}, {1, 150}, {0.2, 900}}),
        std::make_shared<MaternModel>(2e-5, 70), std::make_shared<LogGaussianModel>(1.5, 60)};
    for (std::size_t k = 0; k < models.size(); ++k)
        EXPECT_LT(distanceFromDense(ragged(k, 40), models[k]), 1e-4) << models[k]->describe();
}

TEST(Kriging, OnACoarseLatticeIsTheSolutionOnEveryCell)
{
    for (const double kappa : {1e-4, 1e-5, 1e-6})
        for (const double cell : {9.0, 6.5, 4.0}) {
            const Observations observations = ragged(7, cell);
            const Kriging kriging(observations, std::make_shared<ThomasModel>(kappa, 50));
            const double lambda = kriging.prior().intensity;
            Raster surplus = observations.counts;
            surplus.assign([&](Index k) { return surplus[k] - lambda * observations.exposure.cells[k]; });
            Solver fine(observations.exposure, kriging.prior().kernelFor(kriging.grid()), lambda);
            EXPECT_LT(
                largestDifference(kriging.prediction().departure, fine.solve(surplus, Mean::Estimated, 1e-8 * lambda)),
                1e-4 * lambda)
                << kappa << " " << cell;
        }
}

TEST(Kriging, ConvergesOnEnormousClusters)
{
    const Survey survey = simulated(raggedWindow(1), {Process::Thomas, 0.2, 50, 2e4}, 1);
    EXPECT_LT(distanceFromDense(bin(survey, Grid::over(kilometre, 40)), paperModel()), 1e-3);
}

TEST(Kriging, WithAKnownMeanIsSimpleKriging)
{
    DenseOptions dense;
    dense.knownMean = 4e-4;
    EXPECT_LT(distanceFromDense(ragged(1, 40), paperModel(), {Covariance::CellAverage, GivenMean{4e-4}}, dense), 1e-4);
}

TEST(Kriging, WeightsSumToOne)
{
    // Then adding the same intensity to every observed cell adds it to the map.
    const Kriging kriging(ragged(2, 20), paperModel());
    Raster raised = kriging.observations().counts;
    raised.assign([&](Index cell) { return raised[cell] + kriging.observations().exposure.cells[cell]; });
    const Surface surface = kriging.krige(raised, Mean::Estimated, kriging.mean());
    const Raster map = kriging.intensity();
    for (Index cell = 0; cell < map.size(); ++cell)
        ASSERT_NEAR(surface.mean + surface.departure[cell] - map[cell], 1, 1e-7);
}

TEST(Kriging, FarFromTheWindowPredictsTheMean)
{
    const Kriging kriging(bin(simulated(Window(kilometre), paperProcess, 1), Grid::over({0, 0, 3000, 1000}, 20)),
                          paperModel());
    const Raster map = kriging.intensity();
    for (Index col = 80; col < map.cols(); ++col)
        EXPECT_NEAR(map(25, col) / kriging.mean(), 1, 1e-5);
    EXPECT_NEAR(kriging.mean() / kriging.prior().intensity, 1, 0.15);
}

TEST(Kriging, ThePapersInterpolatorIsCountOverArea)
{
    const Survey survey = simulated(bands(kilometre, 5), paperProcess, 1);
    MapOptions options;
    options.method = Method::Interpolator;
    const Raster map = mapOf(survey, given(paperModel()), 50, options).intensity;
    DenseOptions interpolate;
    interpolate.interpolate = true;
    const Observations observations = bin(survey, map.grid());
    Raster dense = solveDensely(observations, bruteForceAverages(*paperModel(), map.grid()), interpolate).intensity;
    dense.assign([&](Index cell) { return observations.exposure.cells[cell] > 0 ? dense[cell] : noData; });
    EXPECT_LT(largestDifference(map, dense), 1e-12);
}

TEST(Kriging, MatchesTheNeumannSeriesAtLowDensity)
{
    const Observations observations = ragged(4, 40);
    const double lambda = 3e-6;
    const Kriging kriging(observations, paperModel(), {Covariance::CellAverage, GivenMean{lambda}});
    const Kernel kernel = kriging.prior().kernelFor(kriging.grid());
    Raster series(kriging.grid(), lambda);
    Raster term = observations.counts;
    term.assign([&](Index cell) { return lambda * (term[cell] - lambda * observations.exposure.cells[cell]); });
    for (int power = 0; power < 20; ++power) {
        term = convolve(kernel, term);
        series.assign([&](Index cell) { return series[cell] + term[cell]; });
        term.assign([&](Index cell) { return -lambda * observations.exposure.cells[cell] * term[cell]; });
    }
    EXPECT_LT(largestDifference(kriging.intensity(), series), 1e-4 * lambda);
}

TEST(Kriging, UnderInhibitionIsFlatOnSeenGroundAndThePapersElsewhere)
{
    const Survey survey = simulated(bands(kilometre, 10), {Process::HardCore, 1e-4, 45}, 1);
    const auto model = std::make_shared<InhibitionModel>(1, 45);
    const Observations observations = bin(survey, Grid::over(kilometre, 25));
    const Kriging kriging(observations, model);
    Raster want = solveDensely(observations, bruteForceAverages(*model, kriging.grid())).intensity;
    want.assign([&](Index cell) { return observations.exposure.cells[cell] > 0 ? kriging.mean() : want[cell]; });
    EXPECT_LT(largestDifference(kriging.intensity(), want), 1e-4 * kriging.mean());
}

TEST(Kriging, InhibitionPredictsAHardCoresHiddenCountsBetterThanAFlatMap)
{
    const Box box{0, 0, 2000, 2000};
    const Survey whole = simulated(Window(box), {Process::HardCore, 5e-4, 22}, 1);
    const Window window = chequerboard(box, 100);
    const Survey seen(pointsWithin(whole.points, window), window);
    const Grid grid = Grid::over(box, 10);
    const Kriging kriging(bin(seen, grid), fitModel(estimatePairCorrelation(seen), Family::Inhibition));
    const Raster map = kriging.intensity();
    const Raster counts = bin(whole, grid).counts;
    double kriged = 0;
    double flat = 0;
    for (Index cell = 0; cell < grid.size(); ++cell)
        if (kriging.seenShare(cell) == 0) {
            kriged += square(counts[cell] - 100 * map[cell]);
            flat += square(counts[cell] - 100 * kriging.mean());
        }
    EXPECT_LT(kriged, 0.99 * flat);
}

TEST(Kriging, ASavedModelThatRepelsTooMuchIsRefused)
{
    EXPECT_THAT(refusal([] { Kriging(ragged(1, 40), std::make_shared<InhibitionModel>(1, 100)); }),
                HasSubstr("not valid at this intensity"));
}

TEST(Covariance, AtCellCentresIsTheDenseSolutionWithG)
{
    const Observations observations = ragged(5, 40);
    const Kriging kriging(observations, paperModel(), {Covariance::CellCentre, {}});
    const auto atCentres = [](Index down, Index across) { return paperModel()->excess(40 * std::hypot(down, across)); };
    EXPECT_LT(largestDifference(kriging.intensity(), solveDensely(observations, atCentres).intensity),
              1e-4 * kriging.mean());
}

TEST(Covariance, AtCellCentresIsRefusedWhereItIsNoCovariance)
{
    const auto model = std::make_shared<InhibitionModel>(1, 15);
    EXPECT_THAT(refusal([&] {
                    Kriging(ragged(1, 100), model, {Covariance::CellCentre, {}});
                }),
                HasSubstr("Covariance::CellCentre"));
}

TEST(Covariance, DiagonalIsDenseAtLowDependenceAndRefusedAtHigh)
{
    DenseOptions dense;
    dense.diagonal = true;
    const KrigingOptions diagonal{Covariance::Diagonal, {}};
    EXPECT_LT(distanceFromDense(ragged(1, 40), std::make_shared<ThomasModel>(3e-3, 30), diagonal, dense), 1e-6);
    EXPECT_THAT(refusal([&] { Kriging(ragged(1, 40), paperModel(), diagonal); }), HasSubstr("under 0.5"));
}

TEST(Covariance, CellAveragesKeepTheIntegralOfGAtAnyCellSize)
{
    for (const double cell : {0.5, 7.0, 60.0, 5000.0}) {
        const auto integral = [&](const Model &model) {
            return Kernel(model, Covariance::CellAverage, cell, 2000, 2000).absoluteSum() * square(cell);
        };
        EXPECT_NEAR(integral(ThomasModel(1e-5, 20)) * 1e-5, 1, 1e-7) << cell;
        EXPECT_NEAR(integral(MaternModel(1e-5, 20)) * 1e-5, 1, 1e-4) << cell;
    }
}

TEST(Covariance, PositivePartDropsOnlyTheNegativeSpectrum)
{
    const Kernel whole(EmpiricalModel({0, 20, 40, 80, 160}, {0, 0.6, 1.5, 1.2, 1}), Covariance::CellAverage, 10, 99,
                       99);
    const Kernel positive = whole.positivePart();
    const Index period = 2 * (positive.table().rows() - 1);
    Raster want = whole.spectrum(period, period);
    ASSERT_LT(whole.lowestSpectrum(), -1);
    want.assign([&](Index k) { return std::max(0.0, want[k]); });
    EXPECT_LT(largestDifference(positive.spectrum(period, period), want), 1e-9);
}

TEST(Plots, OfIrregularShapeMatchDenseAlgebra)
{
    Random random(1);
    std::vector<Window> shapes;
    for (const Window &square : scatteredSquares(kilometre, 20, 100, 1))
        shapes.push_back(Window(
            {{blob({square.bounds().left + 50, square.bounds().top - 50}, 3, 3 + 45 * random.uniform(), random), {}}}));
    const Survey survey = countedIn(shapes, simulate(Window(kilometre), {Process::Thomas, 5e-3, 50, 500}, 1).points);
    EXPECT_LT(distanceFromDense(bin(survey, Grid::over(kilometre, 25)), paperModel()), 1e-4);
}

} // namespace ppkrige::test
