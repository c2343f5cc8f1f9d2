// The core's side of docs/performance.md. tools/benchmark runs it, and turns the times into ratios.

#include "tests/support/fixtures.h"

#include <benchmark/benchmark.h>
#include <fftw3.h>

#include <fstream>

namespace ppkrige::test {
namespace {

Survey halfObserved(double side)
{
    return simulated(chequerboard({0, 0, side, side}, static_cast<int>(side / 250)), paperProcess, 1);
}

Observations halfObservedCells(double cells)
{
    return bin(halfObserved(10 * cells), Grid::over({0, 0, 10 * cells, 10 * cells}, 10));
}

void paperCase(benchmark::State &state, bool fit)
{
    const Survey survey = simulated(bands(kilometre, 12), paperProcess, 1);
    while (state.KeepRunning()) {
        const ModelPtr model = fit ? fitModel(estimatePairCorrelation(survey), Family::Mixture) : paperModel();
        benchmark::DoNotOptimize(Kriging(bin(survey, Grid::over(kilometre, 1000.0 / 96)), model).intensity());
    }
}

void fitAndMapMillionCells(benchmark::State &state)
{
    const Survey survey = halfObserved(10000);
    MapOptions options;
    options.cellSize = 10;
    while (state.KeepRunning())
        benchmark::DoNotOptimize(mapIntensity(survey, fitSurvey(survey, {}), Window(survey.window.bounds()), options));
}

/// The trees are lines of "x y" in a plot of 1000 by 500 m, in the file that PPKRIGE_BEI names.
Survey beiTrees()
{
    const char *path = std::getenv("PPKRIGE_BEI");
    std::ifstream file(path ? path : "");
    Survey survey({}, Window(Box{0, 0, 1000, 500}));
    for (CountedPoint tree; file >> tree.x >> tree.y;)
        survey.points.push_back(tree);
    return survey;
}

void beiLogGaussian(benchmark::State &state)
{
    const Survey all = beiTrees();
    if (all.points.empty())
        return state.SkipWithError("PPKRIGE_BEI names no file of trees");
    const Window half = chequerboard(kilometre, 16).clipped(all.window.bounds());
    const Survey survey(pointsWithin(all.points, half), half);
    MapOptions options;
    options.cellSize = 1000.0 / 272;
    while (state.KeepRunning())
        benchmark::DoNotOptimize(mapIntensity(survey, fitSurvey(survey, logGaussian()), all.window, options));
}

void beiPairCorrelation(benchmark::State &state)
{
    const Survey survey = beiTrees();
    if (survey.points.empty())
        return state.SkipWithError("PPKRIGE_BEI names no file of trees");
    while (state.KeepRunning()) {
        const PairCorrelation estimate = estimatePairCorrelation(survey, 127);
        for (int step = 1; step <= 512; ++step)
            benchmark::DoNotOptimize(estimate.at(125.0 * step / 512, estimate.defaultHalfWidth()));
    }
}

/// FFTW at its best: a measured plan, on one thread.
void fftPair(benchmark::State &state)
{
    constexpr int side = 2048;
    double *real = fftw_alloc_real(std::size_t{side} * side);
    fftw_complex *spectrum = fftw_alloc_complex(std::size_t{side} * (side / 2 + 1));
    fftw_plan forward = fftw_plan_dft_r2c_2d(side, side, real, spectrum, FFTW_MEASURE);
    fftw_plan back = fftw_plan_dft_c2r_2d(side, side, spectrum, real, FFTW_MEASURE);
    std::fill_n(real, side * side, 0.0);
    while (state.KeepRunning()) {
        fftw_execute(forward);
        fftw_execute(back);
    }
    fftw_destroy_plan(forward);
    fftw_destroy_plan(back);
    fftw_free(real);
    fftw_free(spectrum);
    // Or our own plans would profit from these measurements.
    fftw_forget_wisdom();
}

void mapFromCounts(benchmark::State &state, double cells, int threads, const ModelPtr &model)
{
    const Observations observations = halfObservedCells(cells);
    const ThreadLimit limit(threads);
    while (state.KeepRunning()) {
        state.PauseTiming();
        Observations copy = observations;
        state.ResumeTiming();
        benchmark::DoNotOptimize(Kriging(std::move(copy), model).intensity());
    }
}

void errorMap(benchmark::State &state, const ModelPtr &model)
{
    const Kriging kriging(halfObservedCells(1000), model);
    while (state.KeepRunning())
        benchmark::DoNotOptimize(uncertaintyOf(kriging, kriging.grid().whole()));
}

/// Detail at the scale of a cell as well as far above it, as real patterns have. The model is given.
void threeScales(benchmark::State &state, PredictorKind predictor, bool withError, int threads)
{
    const Survey survey = simulated(chequerboard({0, 0, 1e4, 1e4}, 40), {Process::LogGaussian, 8e-4, 100, 0, 1}, 1);
    ModelOptions model = given(std::make_shared<MixtureModel>(std::vector<Gaussian>{{1, 20}, {0.6, 80}, {0.4, 400}}));
    model.predictor = predictor;
    model.latent = {{{{0.4, 20, 0.2}, {0.35, 80, 0.175}, {0.35, 400, 0.175}}, {}, 0, {}}, {}};
    const SurveyModel fitted = fitSurvey(survey, model);
    MapOptions options;
    options.cellSize = 10;
    options.wantError = withError;
    const ThreadLimit limit(threads);
    while (state.KeepRunning())
        benchmark::DoNotOptimize(mapIntensity(survey, fitted, Window(survey.window.bounds()), options));
}

enum class LogWork { Map, Errors, Zones };

/// The argument is the cells along a side. The fit is not timed.
void logGaussianWork(benchmark::State &state, LogWork work)
{
    const double side = 10 * static_cast<double>(state.range());
    const Survey survey = simulated(chequerboard({0, 0, side, side}, static_cast<int>(side / 250)),
                                    {Process::LogGaussian, 8e-4, 100, 0, 1}, 1);
    const SurveyModel fitted = fitSurvey(survey, logGaussian());
    MapOptions options;
    options.cellSize = 10;
    options.wantError = work == LogWork::Errors;
    if (options.wantError)
        options.confidence = 0.9;
    const Grid board = Grid::over(survey.window.bounds(), side / 32);
    std::vector<Zone> zones;
    for (Index k = 0; k < board.size(); ++k)
        zones.push_back(zoneOf(board.part({k / board.cols, k % board.cols, 1, 1}).bounds(), survey));
    while (state.KeepRunning())
        if (work == LogWork::Zones)
            benchmark::DoNotOptimize(zoneTotals(survey, fitted, zones, {0.9, options.cellSize}));
        else
            benchmark::DoNotOptimize(mapIntensity(survey, fitted, Window(board.bounds()), options));
}

BENCHMARK_CAPTURE(paperCase, known, false)->UseRealTime();
BENCHMARK_CAPTURE(paperCase, fitted, true)->UseRealTime();
BENCHMARK(fitAndMapMillionCells)->UseRealTime();
BENCHMARK(beiPairCorrelation)->UseRealTime();
BENCHMARK(beiLogGaussian)->UseRealTime();
BENCHMARK(fftPair)->UseRealTime();
BENCHMARK_CAPTURE(mapFromCounts, oneThread, 2048, 1, paperModel())->UseRealTime();
BENCHMARK_CAPTURE(mapFromCounts, twoThreads, 2048, 2, paperModel())->UseRealTime();
BENCHMARK_CAPTURE(mapFromCounts, million, 1000, 2, paperModel())->UseRealTime();
BENCHMARK_CAPTURE(errorMap, million, paperModel())->UseRealTime();
BENCHMARK_CAPTURE(threeScales, linear, PredictorKind::Linear, false, 2)->UseRealTime();
BENCHMARK_CAPTURE(threeScales, linearError, PredictorKind::Linear, true, 2)->UseRealTime();
BENCHMARK_CAPTURE(threeScales, log, PredictorKind::LogGaussian, false, 2)->UseRealTime();
BENCHMARK_CAPTURE(threeScales, logError, PredictorKind::LogGaussian, true, 2)->UseRealTime();
BENCHMARK_CAPTURE(threeScales, logOneThread, PredictorKind::LogGaussian, false, 1)->UseRealTime();
BENCHMARK_CAPTURE(logGaussianWork, map, LogWork::Map)->Arg(250)->Arg(1000)->UseRealTime();
BENCHMARK_CAPTURE(logGaussianWork, errors, LogWork::Errors)->Arg(250)->Arg(1000)->UseRealTime();
BENCHMARK_CAPTURE(logGaussianWork, zones, LogWork::Zones)->Arg(250)->Arg(1000)->UseRealTime();

} // namespace
} // namespace ppkrige::test

BENCHMARK_MAIN();
