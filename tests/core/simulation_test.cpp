#include "tests/support/fixtures.h"

namespace ppkrige::test {
namespace {

/// Matérn's type II process, from Stoyan, Kendall and Mecke's product density.
double hardCoreG(double r, double intensity, double distance)
{
    const double disc = pi * square(distance);
    const double proposed = -std::log(1 - intensity * disc) / disc;
    const double both = 2 * disc - 2 * square(distance) * discOverlap(r / (2 * distance));
    const double density = 2 * (both * (1 - std::exp(-proposed * disc)) - disc * (1 - std::exp(-proposed * both))) /
                           (disc * both * (both - disc));
    return r < distance ? 0 : density / square(intensity);
}

void expectMoments(const ProcessOptions &process, const std::function<double(double)> &g)
{
    const Window window(Box{0, 0, 2000, 2000});
    const std::vector<double> distances{10, 28, 45, 90};
    std::vector<double> counts;
    std::vector<std::vector<double>> estimates(distances.size());
    for (int seed = 0; seed < 20; ++seed) {
        const Survey survey = simulated(window, process, seed);
        counts.push_back(survey.count());
        const PairCorrelation estimate = estimatePairCorrelation(survey, 100);
        for (std::size_t k = 0; k < distances.size(); ++k)
            estimates[k].push_back(estimate.at(distances[k], 3));
    }
    EXPECT_NEAR(mean(counts) / (process.intensity * window.area()), 1, 0.04);
    for (std::size_t k = 0; k < distances.size(); ++k)
        EXPECT_NEAR(mean(estimates[k]), g(distances[k]), 0.05 * g(distances[k])) << distances[k];
}

} // namespace

TEST(Simulation, PoissonHasItsMoments)
{
    expectMoments({Process::Poisson, 5e-4}, [](double) { return 1; });
}

TEST(Simulation, ThomasHasItsMoments)
{
    expectMoments({Process::Thomas, 5e-4, 20, 5},
                  [](double r) { return 1 + std::exp(-r * r / 1600) / (pi * 1e-4 * 1600); });
}

TEST(Simulation, MaternClusterHasItsMoments)
{
    expectMoments({Process::MaternCluster, 5e-4, 40, 5}, [](double r) { return 1 + MaternModel(1e-4, 40).excess(r); });
}

TEST(Simulation, LogGaussianHasItsMoments)
{
    expectMoments({Process::LogGaussian, 5e-4, 60, 0, 0.8}, [](double r) { return std::exp(0.8 * std::exp(-r / 60)); });
}

TEST(Simulation, HardCoreHasItsMoments)
{
    expectMoments({Process::HardCore, 5e-4, 22}, [](double r) { return hardCoreG(r, 5e-4, 22); });
}

TEST(Simulation, LosesNothingAtTheEdgeOfAWindowSmallerThanTheScale)
{
    const Window window(Box{0, 0, 30, 30});
    for (const ProcessOptions &process : {ProcessOptions{Process::Thomas, 1e-2, 20, 3},
                                          {Process::MaternCluster, 1e-2, 40, 3},
                                          {Process::HardCore, 5e-4, 22}}) {
        std::vector<double> counts(3000);
        for (int seed = 0; seed < 3000; ++seed)
            counts[seed] = simulated(window, process, seed).count();
        EXPECT_NEAR(mean(counts) / (900 * process.intensity), 1, 0.06);
    }
}

TEST(Simulation, TrueIntensityIsWhatThePointsWereDrawnFrom)
{
    for (const ProcessOptions &process : {ProcessOptions{Process::Thomas, 0.05, 50, 2000},
                                          {Process::MaternCluster, 0.05, 90, 2000},
                                          {Process::LogGaussian, 0.05, 100, 0, 1}}) {
        const Grid grid = Grid::over(kilometre, 50);
        const Simulation run = simulate(Window(kilometre), process, 1, grid);
        EXPECT_EQ(run.points.size(), simulate(Window(kilometre), process, 1).points.size());
        const Raster counts = bin({run.points, Window(kilometre)}, grid).counts;
        std::vector<double> pearson;
        for (Index cell = 0; cell < grid.size(); ++cell)
            if (const double expected = 2500 * run.intensity[cell]; expected > 5)
                pearson.push_back(square(counts[cell] - expected) / expected);
        EXPECT_NEAR(mean(pearson), 1, 0.25);
    }
}

TEST(Simulation, CountsHaveTheMomentsOfLemma21AndTheVariogramOfProposition22)
{
    const Box box{0, 0, 8000, 8000};
    const double lambda = 5e-4;
    const double area = 2500;
    const Raster counts = bin(simulated(Window(box), {Process::Thomas, lambda, 30, 5}, 1), Grid::over(box, 50)).counts;
    const Kernel kernel(ThomasModel(1e-4, 30), Covariance::CellAverage, 50, 9, 9);
    const auto covariance = [&](Index lag) {
        return (lag == 0 ? lambda * area : 0) + square(lambda * area) * kernel.at(lag, 0);
    };
    for (Index lag = 0; lag < 4; ++lag) {
        std::vector<double> products;
        std::vector<double> halfSquares;
        for (Index cell = lag * counts.cols(); cell < counts.size(); ++cell) {
            const double above = counts[cell - lag * counts.cols()];
            products.push_back((counts[cell] - lambda * area) * (above - lambda * area));
            halfSquares.push_back(square(counts[cell] - above) / 2);
        }
        EXPECT_NEAR(mean(products), covariance(lag), 0.04 * covariance(0)) << lag;
        EXPECT_NEAR(mean(halfSquares), covariance(0) - covariance(lag), 0.04 * covariance(0)) << lag;
    }
}

TEST(Simulation, RefusesWhatCannotBeDrawn)
{
    EXPECT_THAT(refusal([] {
                    simulate(Window(kilometre), {Process::HardCore, 1e-3, 50}, 1);
                }),
                HasSubstr("under 127.3 per km²"));
    EXPECT_THAT(refusal([] { simulate(Window(kilometre), {Process::Poisson, 1e6}, 1); }), HasSubstr("is the most"));
    EXPECT_THAT(refusal([] { simulate(Window(kilometre), {Process::Thomas, 1e-3, 0, 5}, 1); }), HasSubstr("scale"));
}

} // namespace ppkrige::test
