#include "comparison_trials.h"

#include "core/survey/neighbours.h"

namespace ppkrige::test {
namespace {

using Controls = ComparisonTrial::Controls;

/// It sums to one.
Raster sharesOfGround(std::uint64_t seed)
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

/// In the east only one point in four is kept, and counts four.
void weighInTheEast(Survey &survey, Random &random)
{
    PointPattern kept;
    for (const CountedPoint &point : survey.points)
        if (point.x < 3000 || random.uniform() < 0.25)
            kept.push_back({point, point.x < 3000 ? point.count : 4 * point.count});
    survey.points = std::move(kept);
}

void weighControls(DrawnPair &pair, Random &random) { weighInTheEast(pair.controls, random); }
void weighCases(DrawnPair &pair, Random &random) { weighInTheEast(pair.cases, random); }

/// The first survey searches the south a third as hard, and the second gives each group the mean size.
void searchUnevenly(DrawnPair &pair, Random &random)
{
    const auto effort = [](const Point &p) { return p.y < 3000 ? 1.0 / 3 : 1; };
    pair.cases.points = thinned(pair.cases.points, effort, random.below(1000000));
    pair.cases.effort = fieldOf(effort);
    for (CountedPoint &point : pair.controls.points)
        point.count = 5;
}

void countInDistricts(DrawnPair &pair, Random & /*random*/)
{
    std::vector<Window> districts(pair.controls.plots.size());
    std::transform(pair.controls.plots.begin(), pair.controls.plots.end(), districts.begin(),
                   [](const Plot &plot) { return plot.shape; });
    PointPattern individuals;
    for (const CountedPoint &household : pair.cases.points)
        individuals.insert(individuals.end(), static_cast<std::size_t>(household.count), {household, 1});
    pair.cases = countedIn(districts, individuals);
}

bool isOfPeople(const ComparisonTrial &trial)
{
    return trial.kind == Controls::Districts || trial.kind == Controls::Pixels;
}

} // namespace

double nearSource(const Point &place) { return 1 + 3 * std::exp(-square(distanceBetween(place, source) / 600) / 2); }

double fallenInWest(const Point &place) { return 0.7 + 0.3 * std::tanh((place.x - 3000) / 300); }

std::vector<ComparisonTrial> comparisonTrials()
{
    const Window all(county);
    return {{"Cases and controls"},
            {"Few cases", 40, 1500},
            {"Many of both", 20000, 20000},
            {"Shared addresses", 600, 1500, Controls::Points, all, all, 1, 400},
            {"Groups of 5", 600, 600, Controls::Points, all, all, 5},
            {"Weights in the east", 600, 3000, Controls::Points, all, all, 1, 0, weighControls},
            {"Groups and uneven effort", 1200, 1200, Controls::Points, all, all, 5, 0, searchUnevenly},
            {"Districts", 600, 0, Controls::Districts},
            {"Districts' counts of households", 600, 0, Controls::Districts, all, all, 3, 0, countInDistricts},
            {"Pixels", 600, 0, Controls::Pixels},
            {"Pixels and households of 3", 600, 0, Controls::Pixels, all, all, 3},
            {"Pixels and weights in the east", 1200, 0, Controls::Pixels, all, all, 1, 0, weighCases},
            {"Overlapping surveys", 3000, 3000, Controls::Points, chequerboard(county, 12),
             Window(Box{0, 1000, 6000, 6000})},
            {"Black and white squares", 3000, 3000, Controls::Points, chequerboard(county, 12), otherSquares(12)},
            {"New plots each year", 10000, 10000, Controls::Points, groundOf(scatteredSquares(county, 300, 100, 1)),
             groundOf(scatteredSquares(county, 300, 100, 2))},
            {"Counts in the same plots", 10000, 10000, Controls::SamePlots}};
}

DrawnPair draw(const ComparisonTrial &trial, const RatioAt &ratio, std::uint64_t seed)
{
    const Raster shares = sharesOfGround(seed);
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
    DrawnPair pair{{pointsWithin(std::move(cases), trial.caseGround), trial.caseGround},
                   isOfPeople(trial)
                       ? peopleIn(shares, trial.kind == Controls::Districts ? 10 : 1)
                       : Survey(pointsWithin(std::move(controls), trial.controlGround), trial.controlGround)};
    if (trial.afterwards)
        trial.afterwards(pair, random);
    return pair;
}

double ComparisonOutcome::covered() const
{
    double held = 0;
    for (Index cell = 0; cell < truth.size(); ++cell)
        held += Interval{map.lower[cell], map.upper[cell]}.holds(truth[cell]) ? 1 : 0;
    return held / static_cast<double>(truth.size());
}

std::pair<double, bool> ComparisonOutcome::atSource() const
{
    const Index cell = truth.grid().rowOf(source.y) * truth.cols() + truth.grid().colOf(source.x);
    return {map.ratio[cell] / truth[cell], Interval{map.lower[cell], map.upper[cell]}.holds(truth[cell])};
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

    const Raster shares = sharesOfGround(seed);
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
