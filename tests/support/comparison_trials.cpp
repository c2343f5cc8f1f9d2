#include "comparison_trials.h"

#include "core/survey/neighbours.h"

namespace ppkrige::test {
namespace {

using Controls = ComparisonTrial::Controls;

/// It sums to one.
Raster landscape(std::uint64_t seed)
{
    Raster shares =
        simulate(Window(county), {Process::LogGaussian, 1e-6, 400, 0, 1}, seed, Grid::over(county, 50)).intensity;
    const double total = shares.sum();
    shares.assign([&](Index cell) { return shares[cell] / total; });
    return shares;
}

Point centreOf(const Grid &grid, Index cell) { return grid.centre(cell / grid.cols, cell % grid.cols); }

PointPattern scatteredOver(const Raster &shares, double count, const RatioAt &ratio, double groupSize, Random &random)
{
    PointPattern points;
    const Grid &grid = shares.grid();
    for (Index cell = 0; cell < grid.size(); ++cell)
        for (Index left = random.poisson(count * shares[cell] * ratio(centreOf(grid, cell))); left > 0; --left) {
            points.push_back({random.within(grid.part({cell / grid.cols, cell % grid.cols, 1, 1}).bounds())});
            while (random.uniform() > 1 / groupSize)
                ++points.back().count;
        }
    return points;
}

double even(const Point & /*place*/) { return 1; }

constexpr double population = 1e5;

Survey peopleIn(const Raster &shares, Index cellsAcross)
{
    const Raster merged = shares.merged(cellsAcross);
    std::vector<Plot> plots(merged.size());
    for (Index cell = 0; cell < merged.size(); ++cell)
        plots[cell] = {Window(merged.grid().part({cell / merged.cols(), cell % merged.cols(), 1, 1}).bounds()),
                       population * merged[cell]};
    return Survey(std::move(plots));
}

Window groundOf(const std::vector<Window> &plots)
{
    Window ground;
    for (const Window &plot : plots)
        ground.add(plot);
    return ground;
}

Window otherSquares(int squares)
{
    Window white(county);
    white.remove(chequerboard(county, squares));
    return white;
}

bool isOfPeople(const ComparisonTrial &trial)
{
    return trial.kind == Controls::Districts || trial.kind == Controls::Pixels;
}

} // namespace

double nearSource(const Point &place)
{
    return 1 + 3 * std::exp(-square(distanceBetween(place, {2400, 3400}) / 600) / 2);
}

double fallenInWest(const Point &place) { return 0.7 + 0.3 * std::tanh((place.x - 3000) / 300); }

std::vector<ComparisonTrial> comparisonTrials()
{
    const Window all(county);
    return {{"Cases and controls"},
            {"Few cases", 40, 1500},
            {"Many of both", 20000, 20000},
            {"Shared addresses", 600, 1500, Controls::Points, all, all, 1, 400},
            {"Groups of 5", 600, 600, Controls::Points, all, all, 5},
            {"Districts", 600, 0, Controls::Districts},
            {"Pixels", 600, 0, Controls::Pixels},
            {"Pixels and households of 3", 600, 0, Controls::Pixels, all, all, 3},
            {"Overlapping surveys", 3000, 3000, Controls::Points, chequerboard(county, 12),
             Window(Box{0, 1000, 6000, 6000})},
            {"Black and white squares", 3000, 3000, Controls::Points, chequerboard(county, 12), otherSquares(12)},
            {"New plots each year", 10000, 10000, Controls::Points, groundOf(scatteredSquares(county, 300, 100, 1)),
             groundOf(scatteredSquares(county, 300, 100, 2))},
            {"Counts in the same plots", 10000, 10000, Controls::SamePlots}};
}

DrawnPair draw(const ComparisonTrial &trial, const RatioAt &ratio, std::uint64_t seed)
{
    const Raster shares = landscape(seed);
    Random random(seed + 1000003);
    PointPattern cases = scatteredOver(shares, trial.cases, ratio, trial.groupSize, random);
    PointPattern controls = scatteredOver(shares, trial.controls, even, trial.groupSize, random);
    if (trial.addresses > 0) {
        const PointPattern homes = scatteredOver(shares, static_cast<double>(trial.addresses), even, 1, random);
        const NeighbourIndex index({homes.begin(), homes.end()});
        for (PointPattern *points : {&cases, &controls})
            for (CountedPoint &point : *points)
                point = {homes[index.nearest(point, 1).front().index], point.count};
    }
    if (trial.kind == Controls::SamePlots) {
        const std::vector<Window> plots = scatteredSquares(county, 300, 100, seed);
        return {countedIn(plots, cases), countedIn(plots, controls)};
    }
    Survey first(pointsWithin(std::move(cases), trial.caseGround), trial.caseGround);
    if (isOfPeople(trial))
        return {std::move(first), peopleIn(shares, trial.kind == Controls::Districts ? 10 : 1)};
    return {std::move(first), {pointsWithin(std::move(controls), trial.controlGround), trial.controlGround}};
}

double ComparisonOutcome::covered() const
{
    double held = 0;
    for (Index cell = 0; cell < truth.size(); ++cell)
        held += Interval{map.lower[cell], map.upper[cell]}.holds(truth[cell]) ? 1 : 0;
    return held / static_cast<double>(truth.size());
}

double ComparisonOutcome::error() const
{
    double squares = 0;
    for (Index cell = 0; cell < truth.size(); ++cell)
        squares += square(std::log(map.ratio[cell] / truth[cell]));
    return std::sqrt(squares / static_cast<double>(truth.size()));
}

ComparisonOutcome carryOut(const ComparisonTrial &trial, const RatioAt &ratio, std::uint64_t seed)
{
    const DrawnPair pair = draw(trial, ratio, seed);
    Log log;
    const Progress progress(log);
    ComparisonOutcome outcome;
    outcome.model = fitRatio(isOfPeople(trial) ? pairWithPeople(pair.cases, pair.controls.plots, progress)
                                               : pairSurveys(pair.cases, pair.controls, progress),
                             {}, {}, progress);
    outcome.map = mapRatio(outcome.model, Window(county), {true, 1, 0.9, 100}, progress);
    outcome.warnings = log.warnings;

    const Raster shares = landscape(seed);
    const bool onSharedGround = outcome.model.pairing.basis != Pairing::Basis::Squares;
    const Raster first = coverage(pair.cases.window, shares.grid());
    const Raster second = coverage(pair.controls.window, shares.grid());
    double raised = 0;
    double plain = 0;
    for (Index cell = 0; cell < shares.size(); ++cell) {
        const double weight = shares[cell] * (onSharedGround ? std::min(first[cell], second[cell]) : 1);
        raised += weight * ratio(centreOf(shares.grid(), cell));
        plain += weight;
    }
    outcome.trueOverall =
        raised / plain * trial.cases / (isOfPeople(trial) ? population / trial.groupSize : trial.controls);
    outcome.truth = Raster(outcome.map.ratio.grid());
    outcome.truth.assign([&](Index cell) { return ratio(centreOf(outcome.truth.grid(), cell)) * plain / raised; });
    return outcome;
}

} // namespace ppkrige::test
