#include "route_trials.h"

#include "core/loggaussian/field_draw.h"
#include "core/support/ranges.h"
#include "core/survey/edges.h"
#include "core/survey/row.h"
#include "survey_trials.h"

namespace ppkrige::test {
namespace {

constexpr Box meander{0, 0, 4000, 4000};
constexpr double channelWidth = 800;

std::shared_ptr<const Barriers> wallsOfMeander()
{
    std::vector<std::vector<Point>> walls;
    for (const double number : {1, 2, 3, 4}) {
        const double left = std::fmod(number, 2) == 1 ? 0 : 250;
        walls.push_back({{left, number * channelWidth}, {left + 3750, number * channelWidth}});
    }
    return std::make_shared<Barriers>(Window(), walls);
}

/// A plane's field on the straight channel, folded up.
Raster truthOfMeander(Random &random)
{
    const Raster straight =
        drawField({{{0.4, 400, 0}, {0.8, 2000, 0}}, {}, 0, {}}, Grid::over({0, 0, 20000, channelWidth}, 25), random);
    const Grid grid = Grid::over(meander, 25);
    return Raster::of(grid, [&](Index cell) {
        const auto [x, y] = grid.centre(cell);
        const double reach = std::floor(y / channelWidth);
        const double across = y - reach * channelWidth;
        const Point unfolded = std::fmod(reach, 2) == 0 ? Point{4000 * reach + x, across}
                                                        : Point{4000 * (reach + 1) - x, channelWidth - across};
        return std::exp(straight[straight.grid().cellAt(unfolded)]);
    });
}

double errorOf(const Raster &map, const Raster &truth)
{
    const Raster logs = Raster::of(truth.grid(), [&](Index cell) { return std::log(map[cell] / truth[cell]); });
    return std::sqrt(dot(logs, logs) / static_cast<double>(logs.size()));
}

void addCoverage(const Raster &lower, const Raster &upper, const Raster &truth, const Raster &searched,
                 RouteResult &result)
{
    const Raster holds =
        Raster::of(truth.grid(), [&](Index k) { return lower[k] <= truth[k] && truth[k] <= upper[k]; });
    const Raster seen = Raster::of(truth.grid(), [&](Index k) { return searched[k] > 0; });
    result.seenCovered = dot(holds, seen) / seen.sum();
    result.unseenCovered = (holds.sum() - dot(holds, seen)) / (static_cast<double>(seen.size()) - seen.sum());
}

RouteResult runMeander(bool inPlots, std::uint64_t seed)
{
    Random random(seed);
    Raster truth = truthOfMeander(random);
    const Window whole(meander);
    const double size = inPlots ? 40000 : 2000;
    const PointPattern all = drawFrom(truth, whole, size, random);
    truth.assign(
        [&, factor = size / truth.sum() / truth.grid().cellArea()](Index cell) { return factor * truth[cell]; });
    const Window board = chequerboard(meander, 8);
    Survey survey =
        inPlots ? countedIn(scatteredSquares(meander, 150, 50, seed), all) : Survey(pointsWithin(all, board), board);

    RouteResult result;
    MapOptions options;
    options.cellSize = 25;
    result.errorWithout =
        errorOf(mapIntensity(survey, fitSurvey(survey, logGaussian()), whole, options).intensity, truth);
    survey.barriers = wallsOfMeander();
    const SurveyModel fitted = fitSurvey(survey, logGaussian());
    options.confidence = 0.9;
    const IntensityMap map = mapIntensity(survey, fitted, whole, options);
    result.error = errorOf(map.intensity, truth);
    addCoverage(map.lower, map.upper, truth, coverage(survey.window, truth.grid()), result);

    const Grid squares = Grid::over(meander, channelWidth);
    std::vector<Zone> zones;
    for (Index k = 0; k < squares.size(); ++k)
        zones.push_back(zoneWithPlots(squares.part({k / squares.cols, k % squares.cols, 1, 1}).bounds(), survey));
    zones.emplace_back(zoneWithPlots(meander, survey)).standsApart = true;
    const std::vector<ZoneTotal> totals = zoneTotals(survey, fitted, zones);
    for (Index k = 0; k < length(zones); ++k)
        if (totals[k].interval.holds(totalCount(pointsWithin(all, zones[k].whole))))
            (k < squares.size() ? result.zonesCovered += 1.0 / 25 : result.totalCovered = 1);
    return result;
}

/// Each has the logarithm of its intensity at every 10 m.
struct DrawnLines {
    std::vector<NetworkLine> lines;
    std::vector<std::vector<double>> fields;
};

/// Of unit variance, and correlated as exp(-distance / memory).
std::vector<double> wandering(double start, double metres, double memory, Random &random)
{
    const double kept = std::exp(-10 / memory);
    std::vector<double> values{start};
    while (10 * static_cast<double>(values.size()) <= metres + 10)
        values.push_back(kept * values.back() + std::sqrt(1 - square(kept)) * random.normal());
    return values;
}

/// The town has its good and bad quarters, and each street its own ups and downs.
DrawnLines drawStreets(Random &random)
{
    const Raster quarters = drawField({{{0.6, 700, 0}}, {}, 0, {}}, Grid::over({0, 0, 3000, 3000}, 20), random);
    DrawnLines drawn;
    for (int street = 0; street < 32; ++street) {
        NetworkLine &line = drawn.lines.emplace_back();
        const auto placeAt = [&](double along) {
            const double across = 200 * (street % 16);
            return street < 16 ? Point{along, across} : Point{across, along};
        };
        for (int block = 0; block <= 15; ++block)
            line.path.push_back(placeAt(200 * block));
        std::vector<double> &field = drawn.fields.emplace_back(wandering(random.normal(), 3000, 400, random));
        for (std::size_t k = 0; k < field.size(); ++k)
            field[k] = 0.6 * field[k] + quarters[quarters.grid().cellAt(placeAt(10 * static_cast<double>(k)))];
    }
    return drawn;
}

/// Each branch starts as its parent ends.
DrawnLines drawRivers(Random &random)
{
    DrawnLines drawn{{{{{0, 0}, {0, 1500}}}}, {wandering(random.normal(), 1500, 1500, random)}};
    for (std::size_t branch = 1; branch < 63; ++branch) {
        const std::size_t parent = (branch - 1) / 2;
        const Point fork = drawn.lines[parent].path.back();
        const double heading = (branch % 2 == 0 ? 1 : -1) * (0.2 + random.uniform());
        drawn.lines.push_back({{fork, {fork.x + 1500 * std::sin(heading), fork.y + 1500 * std::cos(heading)}}});
        drawn.fields.push_back(wandering(drawn.fields[parent].back(), 1500, 1500, random));
    }
    return drawn;
}

RouteResult runNetwork(bool inTown, std::uint64_t seed)
{
    Random random(seed);
    DrawnLines drawn = inTown ? drawStreets(random) : drawRivers(random);
    for (std::size_t line = 2; line < drawn.lines.size(); line += 5)
        drawn.lines[line].effort = 0;
    const Network network(drawn.lines, 50, 0);
    const std::vector<Network::Piece> &pieces = network.pieces();
    const Grid row = gridOfRow(length(pieces));
    const Raster truth = Raster::of(row, [&](Index k) {
        const auto first =
            drawn.fields[pieces[k].line].begin() +
            std::lround(distanceBetween(drawn.lines[pieces[k].line].path.front(), pieces[k].path.front()) / 10);
        return 0.015 * sumOf(std::vector(first, first + 5), [](double value) { return std::exp(value); }) / 5;
    });
    const Network::Finds finds{mapped(pieces,
                                      [&](const Network::Piece &piece) {
                                          return static_cast<double>(random.poisson(piece.effort * piece.length *
                                                                                    truth[&piece - pieces.data()]));
                                      }),
                               1};
    const NetworkMap map = mapNetwork(network, finds, {0.9});
    const auto valuesOf = [&](double NetworkMap::Estimate::*value) {
        return Raster::of(row, [&](Index k) { return map.estimates[k].*value; });
    };
    RouteResult result{errorOf(valuesOf(&NetworkMap::Estimate::intensity), truth),
                       errorOf(Raster(row, map.mean), truth)};
    addCoverage(valuesOf(&NetworkMap::Estimate::lower), valuesOf(&NetworkMap::Estimate::upper), truth,
                Raster::of(row, [&](Index k) { return pieces[k].effort; }), result);
    return result;
}

} // namespace

RouteResult runRoutes(RouteTrial trial, int seeds)
{
    std::vector<RouteResult> results(seeds);
    forEachTask(seeds, {}, [&](Index seed) {
        results[seed] = trial < RouteTrial::Streets ? runMeander(trial == RouteTrial::MeanderPlots, seed + 1)
                                                    : runNetwork(trial == RouteTrial::Streets, seed + 1);
    });
    const auto meanOf = [&](double RouteResult::*value) { return sumOf(results, value) / seeds; };
    return {meanOf(&RouteResult::error),        meanOf(&RouteResult::errorWithout),
            meanOf(&RouteResult::seenCovered),  meanOf(&RouteResult::unseenCovered),
            meanOf(&RouteResult::zonesCovered), meanOf(&RouteResult::totalCovered)};
}

std::string describe(RouteTrial trial)
{
    return std::vector{"Meander in plots", "Meander with points", "Streets", "Rivers"}[static_cast<int>(trial)];
}

} // namespace ppkrige::test
