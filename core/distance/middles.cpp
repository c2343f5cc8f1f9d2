#include "middles.h"

#include "../support/errors.h"
#include "../support/parallel.h"
#include "../support/quantile.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/edges.h"
#include "../survey/neighbours.h"
#include "../survey/places.h"

#include <cmath>
#include <map>

namespace ppkrige {
namespace {

void requireMetres(const std::vector<Transect> &middles, std::vector<double> lengths)
{
    eraseIf(lengths, [](double own) { return !(own > 0); });
    if (lengths.empty())
        throw InputError(text("No segment has a length: all are zero or blank in {lengths}."));
    if (const double spacing = spacingOfMiddles(middles); 300 * quantileOf(lengths, 0.5) < spacing)
        throw InputError(text("The segments are about {} long in {lengths}, and lie {} m apart, so the lengths are "
                              "evidently not metres. Convert them. If they are right, give the lines as {transects}.",
                              quantileOf(lengths, 0.5), spacing));
}

} // namespace

double spacingOfMiddles(const std::vector<Transect> &middles)
{
    const PointPattern places =
        placesOf(mapped(middles, [](const Transect &middle) { return CountedPoint{middle.path.front()}; }));
    const NeighbourIndex index({places.begin(), places.end()});
    return quantileOf(mapped(places, [&](const Point &place) { return index.nearest(place, 2).back().distance; }), 0.5);
}

std::vector<Transect> segmentsAround(std::vector<Transect> middles, const std::vector<double> &lengths,
                                     const Progress &progress)
{
    constexpr Index neighbours = 12;
    requireMetres(middles, lengths);
    // Repeats of a segment must get one direction, to become visits to it.
    std::map<std::pair<double, double>, Index> numbers;
    for (Index k = 0; k < length(middles); ++k)
        if (lengths[k] > 0)
            numbers.emplace(std::pair{middles[k].path[0].x, middles[k].path[0].y}, k);
    const std::vector<Index> distinct = mapped(numbers, [](const auto &entry) { return entry.second; });
    const std::vector<Point> places = mapped(distinct, [&](Index k) { return middles[k].path.front(); });
    const NeighbourIndex index(places, progress.silent());
    for (Index k = 0; k < length(middles); ++k) {
        progress.check();
        const Point middle = middles[k].path.front();
        middles[k].path.clear();
        if (!(lengths[k] > 0))
            continue;
        const auto near = index.nearest(middle, neighbours);
        const Index own = distinct[near.front().index];
        Point heading{1, 0};
        std::pair<bool, double> best{true, infinity};
        for (const auto &[number, distance] : near) {
            // Segments that join have their middles half of both lengths apart.
            const Index other = distinct[number];
            const std::pair misfit{middles[other].sample != middles[own].sample,
                                   std::abs(distance - (lengths[own] + lengths[other]) / 2)};
            if (distance > 0 && misfit < best) {
                best = misfit;
                heading = {(places[number].x - middle.x) / distance, (places[number].y - middle.y) / distance};
            }
        }
        for (const double half : {-lengths[k] / 2, lengths[k] / 2})
            middles[k].path.push_back({middle.x + half * heading.x, middle.y + half * heading.y});
    }
    return middles;
}

void moveOntoSegments(std::vector<Sighting> &sightings, const Transects &segments, const Progress &progress)
{
    forEachTask(length(sightings), progress.silent(), [&](Index k) {
        Sighting &sighting = sightings[k];
        const Transects::Edge edge = segments.nearestEdge(sighting);
        const Point &from = segments.all()[edge.transect].path[edge.vertex];
        const Point &to = segments.all()[edge.transect].path[edge.vertex + 1];
        if (edge.distance > distanceBetween(from, to) / 2 + std::fmax(0, std::abs(sighting.distance)))
            return;
        static_cast<Point &>(sighting) = nearestOnEdge(sighting, from, to);
    });
}

} // namespace ppkrige
