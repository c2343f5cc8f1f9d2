#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/containing_polygons.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/observations.h"
#include "../survey/places.h"
#include "matching.h"
#include "pairing.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Where in a polygon its people live is not known, so where its cases lie must not count either.
Pairing countCases(const Survey &cases, const std::vector<Plot> &people, const Progress &progress)
{
    const EffortLookup effort(cases, progress);
    Pairing pairing{Pairing::Basis::People, {}};
    for (const Plot &plot : people) {
        progress.check();
        if (!(plot.count > 0))
            continue;
        const Point middle = placeWithin(plot.shape);
        const bool isEven = !cases.effort || plot.shape.area() < 1e-4 * cases.window.area();
        if (const double mean = isEven ? effort.at(middle) : effort.over(plot.shape); mean > 0)
            pairing.tallies.push_back({middle, plot.shape, 0, plot.count, std::log(mean)});
    }
    const std::vector<const Window *> shapes = shapesIn(pairing.tallies);

    const PointPattern places = placesOf(cases.points);
    const std::vector<Index> hosts = containingPolygons({places.begin(), places.end()}, shapes, progress);
    double placed = 0;
    double struck = 0;
    for (std::size_t k = 0; k < places.size(); ++k)
        if (hosts[k] != noPolygon) {
            struck += pairing.tallies[hosts[k]].cases > 0 ? 0 : 1;
            pairing.tallies[hosts[k]].cases += places[k].count;
            pairing.tallies[hosts[k]].squares += square(places[k].count);
            ++placed;
        }
    // One place in most polygons stands for all its cases, and is no household.
    if (placed < 1.05 * struck && 2 * struck > static_cast<double>(shapes.size()))
        for (Tally &tally : pairing.tallies)
            tally.squares = 0;
    return pairing;
}

/// The people in each plot: those of a polygon of the same shape, or else by area.
Pairing countPeople(const Survey &cases, const std::vector<Plot> &people, const Progress &progress)
{
    const std::vector<Point> middles = placesWithin(cases.plots);
    const std::vector<Index> hosts = containingPolygons(middles, shapesIn(people), progress);
    const Grid grid = gridOfAbout(4e6, cases.window.bounds());
    Raster density;
    const auto byArea = [&](const Window &shape) {
        if (density.empty()) {
            const std::vector<WeightedWindow> spread = mapped(people, [&](const Plot &plot) {
                return WeightedWindow{plot.shape, plot.count / plot.shape.area() / grid.cellArea()};
            });
            density = weightedCoverage(spread, grid, progress);
        }
        return weighPlot({shape}, grid, density).exposure.sum();
    };
    Pairing pairing{Pairing::Basis::People, {}};
    for (std::size_t k = 0; k < cases.plots.size(); ++k) {
        progress.check();
        const Plot &plot = cases.plots[k];
        const bool same =
            hosts[k] != noPolygon && std::abs(people[hosts[k]].shape.area() / plot.shape.area() - 1) < 1e-3 &&
            distanceBetween(placeWithin(people[hosts[k]].shape), middles[k]) < 0.01 * std::sqrt(plot.shape.area());
        // Less is what rounding leaves of nobody.
        if (const double count = same ? people[hosts[k]].count : byArea(plot.shape); count > 1e-6)
            pairing.tallies.push_back({middles[k], plot.shape, plot.count, count, std::log(plot.effort)});
    }
    return pairing;
}

/// As when the population is of a country, and the cases of one province.
void warnOfUnrecordedGround(const Pairing &pairing, const Progress &progress)
{
    Box struck;
    for (const Tally &tally : pairing.tallies)
        if (tally.cases > 0)
            struck = struck.joined(tally.shape.bounds());
    double beyond =
        sumOf(pairing.tallies, [&](const Tally &tally) { return struck.contains(tally.centre) ? 0 : tally.controls; });
    beyond /= pairing.controls();
    if (beyond > 0.1 && beyond * pairing.cases() > 20)
        progress.warn(text("{} % of the people live beyond the outermost cases, and are taken to have had none. If "
                           "cases were not recorded there, give the ground where they were as {window}.",
                           std::round(100 * beyond)));
}

void warnOfOddCounts(const Pairing &pairing, const Progress &progress)
{
    if (pairing.cases() > 5 * pairing.controls())
        progress.warn(text("There are {} cases for {} people. Check that the two fields are not swapped, and that the "
                           "population is not in thousands.",
                           pairing.cases(), pairing.controls()));
    else if (anyOf(pairing.tallies,
                   [](const Tally &tally) { return tally.squares == 0 && tally.cases != std::round(tally.cases); }))
        progress.warn(text("The counts of cases are not whole numbers. If they are rates, the map divides them by the "
                           "population a second time: give the numbers of cases instead."));
}

} // namespace

Pairing pairWithPeople(const Survey &cases, const std::vector<Plot> &people, const Progress &progress)
{
    Pairing pairing = cases.plots.empty() ? countCases(cases, people, progress.silent())
                                          : countPeople(cases, people, progress.silent());
    if (!(pairing.cases() > 0))
        throw InputError(text("All {} cases lie where the population is zero or unknown. Check that the layers belong "
                              "together, and that each has its true CRS.",
                              cases.count()));
    if (const double lost = cases.count() - pairing.cases(); lost > 1e-9 * cases.count())
        progress.warn(text("{} of the {} cases lie where the population is zero or unknown, and are left out. That "
                           "lowers the ratio around them. Check their places, or use a coarser population.",
                           lost, cases.count()));
    // A plot says itself that it had none.
    if (cases.plots.empty())
        warnOfUnrecordedGround(pairing, progress);
    warnOfOddCounts(pairing, progress);
    progress.inform(text("{} cases are compared with {} people, in {} polygons or pixels.", pairing.cases(),
                         pairing.controls(), pairing.tallies.size()));
    return pairing;
}

} // namespace ppkrige
