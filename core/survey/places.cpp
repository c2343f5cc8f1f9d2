#include "places.h"

#include "../support/ranges.h"
#include "../tuning.h"
#include "neighbours.h"

#include <cmath>
#include <numeric>
#include <tuple>

namespace ppkrige {
namespace {

/// Dealt into strips first, which sort within the cache and on threads. One sort of millions would hold up a cancel.
PointPattern fromLeftToRight(const PointPattern &points, const Progress &progress)
{
    const Box bounds = boundsOf(points);
    const Index strips = std::min<Index>(length(points) / 5000 + 1, 1024);
    const double perMetre = static_cast<double>(strips) / bounds.width();
    const auto stripOf = [&](const Point &point) {
        const double position = (point.x - bounds.left) * perMetre;
        return position > 0 ? static_cast<Index>(std::min(position, static_cast<double>(strips - 1))) : 0;
    };
    std::vector<Index> starts(strips + 1);
    for (const Point &point : points)
        ++starts[stripOf(point) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    progress.check();
    PointPattern sorted(points.size());
    std::vector<Index> next = starts;
    for (const CountedPoint &point : points)
        sorted[next[stripOf(point)]++] = point;
    forEachTask(strips, progress.silent(), [&](Index strip) {
        std::sort(sorted.begin() + starts[strip], sorted.begin() + starts[strip + 1],
                  [](const Point &a, const Point &b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
    });
    return sorted;
}

} // namespace

PointPattern placesOf(PointPattern points, const Progress &progress)
{
    progress.check();
    points = fromLeftToRight(points, progress);
    PointPattern places;
    places.reserve(points.size());
    for (const CountedPoint &point : points) {
        if (!places.empty() && places.back().x == point.x && places.back().y == point.y)
            places.back().count += point.count;
        else
            places.push_back(point);
    }
    return places;
}

PointPattern suspiciousPlaces(PointPattern places)
{
    // The test of suspicious places counts how often log-normal flocks pass these bounds.
    constexpr Index mostSuspects = 5;
    constexpr double timesTheNext = 4;
    constexpr double timesTheMedian = 10;
    constexpr double leastShare = 0.01;
    if (length(places) <= mostSuspects)
        return {};
    const auto larger = [](const CountedPoint &a, const CountedPoint &b) {
        return std::tie(b.count, a.x, a.y) < std::tie(a.count, b.x, b.y);
    };
    const auto middle = places.begin() + length(places) / 2;
    std::nth_element(places.begin(), middle, places.end(), larger);
    const double median = middle->count;
    const double total = totalCount(places);
    const auto isPile = [&](const CountedPoint &place) { return place.count >= timesTheMedian * median; };
    const auto piles = std::partition(places.begin(), places.end(), isPile) - places.begin();
    std::partial_sort(places.begin(), places.begin() + std::max(piles, mostSuspects + 1), places.end(), larger);

    // Among records that are otherwise nearly all single, any number of piles stand out.
    PointPattern suspects(places.begin(), places.begin() + piles);
    const auto single = countIf(places, [&](const CountedPoint &place) { return place.count <= median; });
    if (20 * single >= 19 * length(places) && totalCount(suspects) >= 5 * leastShare * total)
        return suspects;
    for (Index kept = std::min(piles, mostSuspects); kept > 0; --kept)
        if (places[kept - 1].count >= std::max(leastShare * total, timesTheNext * places[kept].count))
            return {places.begin(), places.begin() + kept};
    return {};
}

bool standForTheirSurroundings(const PointPattern &places)
{
    constexpr Index neighbours = 4;
    constexpr double leastMeanCount = 5;
    const auto size = static_cast<double>(places.size());
    if (size < 20 || totalCount(places) < leastMeanCount * size)
        return false;
    std::vector<double> logs = mapped(places, [](const CountedPoint &place) { return std::log(place.count); });
    const double mean = std::accumulate(logs.begin(), logs.end(), 0.0) / size;
    const NeighbourIndex index({places.begin(), places.end()});
    double products = 0;
    double squares = 0;
    for (Index k = 0; k < length(places); ++k) {
        squares += neighbours * square(logs[k] - mean);
        for (const NeighbourIndex::Neighbour &other : index.nearest(places[k], neighbours + 1))
            products += other.index == k ? 0 : (logs[k] - mean) * (logs[other.index] - mean);
    }
    // Moran's I, whose variance by chance is under 2 / (neighbours × places).
    return squares > 1e-9 * size && products / squares > std::max(0.2, 3 * std::sqrt(2 / (neighbours * size)));
}

bool evenlySpaced(const PointPattern &places)
{
    if (places.size() < 10)
        return false;
    const NeighbourIndex index({places.begin(), places.end()});
    std::vector<double> distances;
    for (std::size_t k = 0; k < places.size(); k += places.size() / 500 + 1)
        distances.push_back(index.nearest(places[k], 2).back().distance);
    std::sort(distances.begin(), distances.end());
    // Among random places, the lowest tenth ends at 0.39 of the median.
    return distances[distances.size() / 10] > tuning::evenSpacing * distances[distances.size() / 2];
}

double dispersionOf(const PointPattern &places)
{
    const double squares = sumOf(places, [&](const CountedPoint &place) { return square(place.count); });
    return squares / totalCount(places);
}

} // namespace ppkrige
