#include "sample_trials.h"

#include "core/loggaussian/field_draw.h"
#include "core/loggaussian/sample_noise.h"
#include "core/support/ranges.h"
#include "core/support/text.h"
#include "core/survey/strata.h"
#include "core/totals/few_finds.h"

#include <array>
#include <set>

namespace ppkrige::test {
namespace {

constexpr Index cellsAcross = 200;
constexpr Index richColumns = cellsAcross / 5;

std::set<Index> cellsOf(const SampleTrial &trial, Random &random)
{
    std::set<Index> cells;
    const Index across = std::llround(std::sqrt(trial.plots));
    const Index cols = trial.layout == Layout::Lines ? across / 2 : across;
    const Index rows = trial.plots / cols;
    if (trial.layout == Layout::Grid || trial.layout == Layout::Lines)
        for (Index k = 0; k < rows * cols; ++k)
            cells.insert((2 * (k / cols) + 1) * cellsAcross / (2 * rows) * cellsAcross +
                         (2 * (k % cols) + 1) * cellsAcross / (2 * cols));
    while (length(cells) < rows * cols) {
        const bool isRich = 3 * length(cells) < 2 * trial.plots;
        const Index col = trial.layout == Layout::Random ? random.below(cellsAcross)
                          : isRich                       ? random.below(richColumns)
                                                         : richColumns + random.below(cellsAcross - richColumns);
        cells.insert(random.below(cellsAcross) * cellsAcross + col);
    }
    return cells;
}

SampleNoise noiseOf(Values values)
{
    if (values == Values::Amounts)
        return {SampleNoise::Distribution::Tweedie, 2, 1.5};
    return {SampleNoise::Distribution::NegativeBinomial, values == Values::Poisson     ? 1e-8
                                                         : values == Values::ZeroHeavy ? 6
                                                                                       : 1};
}

} // namespace

SampledLandscape drawSamples(const SampleTrial &trial, std::uint64_t seed)
{
    Random random(seed);
    const Grid grid = Grid::over(landscape, landscape.width() / cellsAcross);
    Raster means = drawField({{{0.5, 600, 0}, {0.5, 2500, 0}}, {}, 0, {}}, grid, random);
    means.assign([&](Index cell) {
        return std::exp(means[cell]) * (trial.layout == Layout::Strata && cell % cellsAcross < richColumns ? 10 : 1);
    });
    const double factor = (trial.values == Values::Rare ? 0.15 : 5) * cellsAcross * cellsAcross / means.sum();
    Raster values(grid);
    for (Index cell = 0; cell < grid.size(); ++cell)
        values[cell] = drawSample(noiseOf(trial.values), means[cell] *= factor, random);

    std::vector<Plot> plots;
    for (const Index cell : cellsOf(trial, random))
        plots.push_back({Window(grid.part({cell / cellsAcross, cell % cellsAcross, 1, 1}).bounds()), values[cell]});
    Survey survey(std::move(plots));
    if (trial.layout == Layout::Strata)
        survey.covariates = {
            covariateOfStrata({Window(Box{0, 0, 2000, 10000}), Window(Box{2000, 0, 10000, 10000})}, survey)};
    return {std::move(survey), std::move(values), std::move(means)};
}

SampleCoverage coverageOf(const SampleTrial &trial, int seeds)
{
    std::vector<SampleCoverage> runs(seeds);
    forEachTask(seeds, {}, [&](Index run) {
        std::uint64_t seed = run;
        for (const char letter : describe(trial))
            seed = 31 * seed + static_cast<std::uint64_t>(letter);
        const SampledLandscape drawn = drawSamples(trial, seed);
        const Survey &survey = drawn.survey;
        const Grid &grid = drawn.values.grid();
        std::vector<Block> blocks{grid.whole()};
        for (Index k = 0; k < 9; ++k)
            blocks.push_back({k / 3 * (cellsAcross / 3), k % 3 * (cellsAcross / 3), cellsAcross / 3, cellsAcross / 3});
        const std::vector<Zone> zones =
            mapped(blocks, [&](const Block &block) { return zoneWithPlots(grid.part(block).bounds(), survey); });
        const std::vector<ZoneTotal> totals =
            survey.count() > 0 ? zoneTotals(survey, fitSurvey(survey, logGaussian()), zones, {0.9, 100})
                               : totalsOfNothing(survey, zones, 0.9, {});
        runs[run].totalOverTruth = totals.front().total / drawn.values.sum();
        for (std::size_t k = 0; k < blocks.size(); ++k)
            if (totals[k].interval.holds(drawn.values.part(blocks[k]).sum()))
                (k == 0 ? runs[run].ofTotal : runs[run].ofZones) += k == 0 ? 1 : 1.0 / 9;
    });
    return {sumOf(runs, &SampleCoverage::totalOverTruth) / seeds, sumOf(runs, &SampleCoverage::ofTotal) / seeds,
            sumOf(runs, &SampleCoverage::ofZones) / seeds};
}

std::string describe(const SampleTrial &trial)
{
    constexpr std::array layouts{"At random", "On a grid", "In lines", "In strata"};
    constexpr std::array values{"Poisson", "Overdispersed", "Zero-heavy", "Rare", "Amounts"};
    return text("{},{},{}", layouts.at(static_cast<std::size_t>(trial.layout)),
                values.at(static_cast<std::size_t>(trial.values)), std::to_string(trial.plots));
}

} // namespace ppkrige::test
