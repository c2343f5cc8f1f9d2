#include "on_lines.h"

#include "../support/ranges.h"
#include "../support/scramble.h"
#include "edges.h"
#include "neighbours.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Of the distance. An even scatter has a quarter of its points this close, and sightings that thin out about half.
constexpr double closeShare = 0.25;
constexpr double mostStations = 2e6;

/// Places along the lines, each with the unit vector across its line there.
struct Stations {
    std::vector<Point> places;
    std::vector<Point> normals;
    double step = 0;
};

Stations stationsAlong(const std::vector<PointPattern> &lines, double distance)
{
    const double total = sumOf(lines, [&](const PointPattern &line) { return lengthOf(line); });
    Stations stations{{}, {}, std::max(distance / 2, total / mostStations)};
    for (const PointPattern &line : lines)
        for (std::size_t k = 1; k < line.size(); ++k) {
            const Point edge{line[k].x - line[k - 1].x, line[k].y - line[k - 1].y};
            const double size = std::hypot(edge.x, edge.y);
            const auto parts = static_cast<int>(std::ceil(size / stations.step));
            for (int part = 0; part < parts; ++part) {
                stations.places.push_back(pointAlong(line[k - 1], line[k], (part + 0.5) / parts));
                stations.normals.push_back({-edge.y / size, edge.x / size});
            }
        }
    return stations;
}

} // namespace

bool spreadAcrossLines(PointPattern &points, const std::vector<PointPattern> &lines, double distance,
                       const Progress &progress)
{
    const Stations stations = stationsAlong(lines, distance);
    if (stations.places.empty())
        return false;
    const NeighbourIndex index(stations.places, progress);
    PointPattern moved = points;
    double near = 0;
    double close = 0;
    for (Point &point : moved) {
        progress.check();
        const NeighbourIndex::Neighbour station = index.nearest(point, 1).front();
        const Point &from = stations.places[station.index];
        const Point &normal = stations.normals[station.index];
        const double across = (point.x - from.x) * normal.x + (point.y - from.y) * normal.y;
        if (std::abs(across) > distance || square(station.distance) - square(across) > square(stations.step))
            continue;
        ++near;
        close += station.distance < std::hypot(closeShare * distance, stations.step / 2) &&
                         std::abs(across) < closeShare * distance
                     ? 1
                     : 0;
        const auto key = static_cast<std::uint64_t>(std::llround(100 * point.x)) * 1000000007U +
                         static_cast<std::uint64_t>(std::llround(100 * point.y));
        const double shift = 0.99 * distance * (2 * scramble(key) - 1) - across;
        point = {point.x + shift * normal.x, point.y + shift * normal.y};
    }
    if (near < 10 || close < 0.8 * near)
        return false;
    points = std::move(moved);
    return true;
}

} // namespace ppkrige
