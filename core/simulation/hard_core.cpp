#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/locator.h"
#include "../survey/neighbours.h"
#include "processes.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The candidates are in random order, so their numbers serve as Matérn's marks.
bool hasOlderRival(const NeighbourIndex &index, const Point &place, Index number, double distance)
{
    for (Index count = 8;; count *= 2) {
        const auto neighbours = index.nearest(place, count);
        for (const auto &neighbour : neighbours)
            if (neighbour.distance < distance && neighbour.index < number)
                return true;
        if (length(neighbours) < count || neighbours.back().distance >= distance)
            return false;
    }
}

} // namespace

Simulation simulateHardCore(const Request &request)
{
    const double distance = request.options.scale;
    const double disc = pi * square(distance);
    if (request.options.intensity * disc >= 1)
        throw InputError(text("Matérn's hard core cannot hold {} points per km² that keep {} m apart. Use an "
                              "intensity under {} per km², or a distance under {} m.",
                              request.options.intensity * 1e6, distance, 1e6 / disc,
                              1 / std::sqrt(pi * request.options.intensity)));
    if (request.truth)
        throw InputError(
            text("A hard-core process is no Cox process, and has no true intensity to map. Leave out that output."));
    const Box ground = request.window.bounds().grown(distance);
    const double expected = -std::log1p(-request.options.intensity * disc) / disc * ground.area();
    requireDrawable(expected);
    std::vector<Point> candidates(request.random.poisson(expected));
    for (Point &candidate : candidates)
        candidate = request.random.within(ground);
    if (candidates.empty())
        return {};

    const NeighbourIndex index(candidates, request.progress);
    const Locator locator(request.window);
    Simulation result;
    for (Index k = 0; k < length(candidates); ++k) {
        if (k % 4096 == 0)
            request.progress.report(static_cast<double>(k) / expected);
        if (locator.locate(candidates[k]) == Location::Inside && !hasOlderRival(index, candidates[k], k, distance))
            result.points.push_back({candidates[k]});
    }
    return result;
}

} // namespace ppkrige
