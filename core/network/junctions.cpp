#include "junctions.h"

#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/edge_index.h"
#include "../survey/edges.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>
#include <utility>

namespace ppkrige {
namespace {

// In metres. A vertex that only happens to lie near another must not join a bridge to the road beneath.
constexpr double slackOfEnds = 0.5;
constexpr double slackOfVertices = 0.05;

/// A road may come as a chain of very short lines, which must not all become one junction.
double slackOf(const MeasuredPath &path) { return std::min(slackOfEnds, path.length() / 4); }

/// A place on a line at which others meet it. Those of one junction have one number.
struct Stop {
    double distance;
    Index junction;
};

/// For each line, in no order. Each junction is yet that of a single vertex.
std::vector<std::vector<Stop>> stopsOf(const std::vector<NetworkLine> &lines, const std::vector<MeasuredPath> &paths,
                                       Index &junctions, const Progress &progress)
{
    const EdgeIndex edges(mapped(lines, [](const NetworkLine &line) { return &line.path; }));
    std::vector<std::vector<Stop>> stops(lines.size());
    for (Index line = 0; line < length(lines); ++line) {
        const std::vector<Point> &path = lines[line].path;
        for (Index vertex = 0; vertex < length(path); ++vertex) {
            progress.check();
            const Point &place = path[vertex];
            const double own = paths[line].distanceTo(place, vertex);
            const bool isEnd = vertex == 0 || vertex + 1 == length(path);
            const double slack = std::min(slackOf(paths[line]), isEnd ? slackOfEnds : slackOfVertices);
            bool isStop = isEnd;
            for (const EdgeIndex::Edge &edge : edges.within(slack, place)) {
                const Point met = isEnd ? nearestOnEdge(place, edge.from, edge.to) : edge.from;
                const double distance = paths[edge.path].distanceTo(met, edge.vertex);
                if (distanceBetween(met, place) > slack ||
                    (edge.path == line && std::abs(distance - own) < 3 * slackOf(paths[line])))
                    continue;
                stops[edge.path].push_back({distance, junctions});
                isStop = true;
            }
            if (isStop)
                stops[line].push_back({own, junctions++});
        }
    }
    return stops;
}

std::vector<Stretch> betweenStops(const std::vector<NetworkLine> &lines, const std::vector<MeasuredPath> &paths,
                                  const Progress &progress)
{
    Index count = 0;
    std::vector<std::vector<Stop>> stops = stopsOf(lines, paths, count, progress);
    boost::disjoint_sets_with_storage<> junctions(count);
    std::vector<Stretch> stretches;
    for (Index line = 0; line < length(lines); ++line) {
        std::vector<Stop> &own = stops[line];
        std::sort(own.begin(), own.end(),
                  [](const Stop &one, const Stop &other) { return one.distance < other.distance; });
        Stop last = own.front();
        for (const Stop &stop : own)
            if (stop.distance - last.distance <= slackOf(paths[line]))
                junctions.union_set(last.junction, stop.junction);
            else {
                stretches.push_back({line, last.distance, stop.distance, last.junction, stop.junction});
                last = stop;
            }
        if (!stretches.empty() && stretches.back().line == line)
            stretches.back().to = paths[line].length();
    }
    for (Stretch &stretch : stretches)
        for (Index *junction : {&stretch.start, &stretch.end})
            *junction = static_cast<Index>(junctions.find_set(*junction));
    return stretches;
}

void dropDuplicates(std::vector<Stretch> &stretches, const std::vector<NetworkLine> &lines,
                    const std::vector<MeasuredPath> &paths, const Progress &progress)
{
    const auto areAlike = [&](const Stretch &one, const Stretch &other) {
        const auto middleOf = [&](const Stretch &own) { return paths[own.line].at((own.from + own.to) / 2); };
        const double slack = std::min(slackOf(paths[one.line]), slackOf(paths[other.line]));
        return std::abs(one.to - one.from - other.to + other.from) < 3 * slack &&
               distanceBetween(middleOf(one), middleOf(other)) < 2 * slack;
    };
    std::map<std::pair<Index, Index>, std::vector<Stretch *>> byEnds;
    double dropped = 0;
    for (Stretch &stretch : stretches) {
        std::vector<Stretch *> &kept = byEnds[std::minmax(stretch.start, stretch.end)];
        const auto twin =
            std::find_if(kept.begin(), kept.end(), [&](const Stretch *other) { return areAlike(stretch, *other); });
        if (twin == kept.end()) {
            kept.push_back(&stretch);
            continue;
        }
        Stretch &lesser =
            lines[stretch.line].effort > lines[(*twin)->line].effort ? *std::exchange(*twin, &stretch) : stretch;
        dropped += lesser.to - std::exchange(lesser.from, lesser.to);
    }
    eraseIf(stretches, [](const Stretch &stretch) { return stretch.from == stretch.to; });
    if (dropped > 0)
        progress.inform(text("{} km of the lines lie on top of others, and count once.", toText(dropped / 1000, 3)));
}

/// A line is not cut where only its duplicate met it.
std::vector<Stretch> joinedAgain(const std::vector<Stretch> &stretches)
{
    std::map<Index, int> arms;
    for (const Stretch &stretch : stretches) {
        ++arms[stretch.start];
        ++arms[stretch.end];
    }
    std::vector<Stretch> joined;
    for (const Stretch &stretch : stretches)
        if (joined.empty() || joined.back().line != stretch.line || joined.back().to != stretch.from ||
            arms[stretch.start] > 2)
            joined.push_back(stretch);
        else
            joined.back() = {stretch.line, joined.back().from, stretch.to, joined.back().start, stretch.end};
    return joined;
}

} // namespace

std::vector<Stretch> stretchesOf(const std::vector<NetworkLine> &lines, const std::vector<MeasuredPath> &paths,
                                 const Progress &progress)
{
    std::vector<Stretch> stretches = betweenStops(lines, paths, progress);
    dropDuplicates(stretches, lines, paths, progress);
    return joinedAgain(stretches);
}

} // namespace ppkrige
