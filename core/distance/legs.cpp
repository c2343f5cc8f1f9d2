#include "legs.h"

#include "transects.h"

namespace ppkrige {
namespace {

/// The vertices at which the line turns, and its ends.
std::vector<Index> turnsOf(const std::vector<Point> &path)
{
    std::vector<Index> turns{0};
    for (Index k = 1; k + 1 < length(path); ++k) {
        const double onward = distanceBetween(path[k], path[k + 1]);
        if (distanceToEdge(path[k], path[turns.back()], path[k + 1]) > 0.01 * onward && onward > 0)
            turns.push_back(k);
    }
    turns.push_back(length(path) - 1);
    return turns;
}

/// A turn beside a long edge is a true corner, however near the last.
std::vector<Index> withoutWobble(const std::vector<Point> &path, double wobble)
{
    const std::vector<Index> turns = turnsOf(path);
    std::vector<Index> kept{0};
    for (Index k = 1; k < length(turns); ++k)
        if (const Point &turn = path[turns[k]]; k + 1 == length(turns) ||
                                                distanceBetween(path[kept.back()], turn) >= wobble ||
                                                distanceBetween(turn, path[turns[k + 1]]) >= wobble)
            kept.push_back(turns[k]);
    return kept;
}

} // namespace

std::vector<Leg> legsOf(const std::vector<Point> &path, double wobble, double tolerance)
{
    const std::vector<Index> kept = withoutWobble(path, wobble);
    const auto at = [&](Index k) -> const Point & { return path[kept[k]]; };
    // Douglas and Peucker's splitting. A library's would drop the length of what it leaves out.
    std::vector<Leg> legs;
    for (std::vector<std::pair<Index, Index>> open{{0, length(kept) - 1}}; !open.empty();) {
        const auto [first, last] = open.back();
        open.pop_back();
        std::pair<double, Index> farthest{0, first};
        for (Index k = first + 1; k < last; ++k)
            farthest = std::max(farthest, {distanceToEdge(at(k), at(first), at(last)), k});
        if (farthest.first > std::min(tolerance, distanceBetween(at(first), at(last)))) {
            open.emplace_back(farthest.second, last);
            open.emplace_back(first, farthest.second);
            continue;
        }
        Leg &leg = legs.emplace_back(Leg{kept[first], kept[last], 0});
        for (Index k = first; k < last; ++k)
            leg.walked += distanceBetween(at(k), at(k + 1));
    }
    return legs;
}

} // namespace ppkrige
