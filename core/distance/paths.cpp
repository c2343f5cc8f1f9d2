#include "paths.h"

#include "../support/quantile.h"
#include "../support/ranges.h"

namespace ppkrige {
namespace {

/// The vertices at which the line turns, and its ends.
std::vector<Point> turnsOf(const std::vector<Point> &path)
{
    std::vector<Point> turns{path.front()};
    for (Index k = 1; k + 1 < length(path); ++k) {
        const double onward = distanceBetween(path[k], path[k + 1]);
        if (distanceToEdge(path[k], turns.back(), path[k + 1]) > 0.01 * onward && onward > 0)
            turns.push_back(path[k]);
    }
    turns.push_back(path.back());
    return turns;
}

/// Longer edges than a walker's GPS logs, with few corners between them, or the same sharp one again and again.
bool isDrawn(const std::vector<Point> &turns)
{
    constexpr double degree = pi / 180;
    if (turns.size() < 3)
        return true;
    std::vector<double> edges(turns.size() - 2);
    std::vector<double> angles(edges.size());
    const auto heading = [&](std::size_t k) {
        return std::atan2(turns[k + 1].y - turns[k].y, turns[k + 1].x - turns[k].x);
    };
    for (std::size_t k = 0; k < edges.size(); ++k) {
        edges[k] = distanceBetween(turns[k], turns[k + 1]);
        angles[k] = std::abs(std::remainder(heading(k + 1) - heading(k), 2 * pi));
    }
    const double usual = quantileOf(angles, 0.5);
    const auto alike = countIf(angles, [&](double angle) { return std::abs(angle - usual) < degree; });
    return quantileOf(edges, 0.5) > 5 && (angles.size() < 10 || (usual > 20 * degree && 2 * alike > length(angles)));
}

} // namespace

std::vector<Point> withoutWobble(const std::vector<Point> &path, double wobble)
{
    const std::vector<Point> turns = turnsOf(path);
    if (isDrawn(turns))
        return path;
    std::vector<Point> kept{turns.front()};
    // A turn beside a long edge is a true corner, however near the last.
    for (Index k = 1; k < length(turns); ++k)
        if (k + 1 == length(turns) || distanceBetween(kept.back(), turns[k]) >= wobble ||
            distanceBetween(turns[k], turns[k + 1]) >= wobble)
            kept.push_back(turns[k]);
    return lengthOf(kept) > 0 && lengthOf(kept) < 0.99 * lengthOf(path) ? kept : path;
}

std::vector<Leg> legsOf(const std::vector<Point> &path, double tolerance)
{
    // Douglas and Peucker's splitting. A library's would drop the length of what it leaves out.
    std::vector<Leg> legs;
    for (std::vector<Leg> open{{0, length(path) - 1}}; !open.empty();) {
        Leg leg = open.back();
        open.pop_back();
        const double chord = distanceBetween(path[leg.first], path[leg.last]);
        std::pair<double, Index> farthest{0, leg.first};
        for (Index k = leg.first + 1; k < leg.last; ++k)
            farthest = std::max(farthest, {distanceToEdge(path[k], path[leg.first], path[leg.last]), k});
        if (farthest.first > std::min(tolerance, chord)) {
            open.push_back({farthest.second, leg.last});
            open.push_back({leg.first, farthest.second});
            continue;
        }
        leg.walked = lengthOf(Ring(path.begin() + leg.first, path.begin() + leg.last + 1));
        legs.push_back(leg);
    }
    return legs;
}

} // namespace ppkrige
