#include "transects.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "paths.h"

// Boost 1.74's R-tree includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>

#include <iterator>
#include <map>
#include <set>
#include <tuple>

namespace ppkrige {
namespace {

namespace geometry = boost::geometry;
using Corner = geometry::model::point<double, 2, geometry::cs::cartesian>;
using Entry = std::pair<geometry::model::segment<Corner>, std::pair<Index, Index>>;

/// Leaves out the odd line that never moves.
Sampler keepOneKind(std::vector<Transect> &transects, const Progress &progress)
{
    const auto isPoint = [](const Transect &transect) { return lengthOf(transect.path) == 0; };
    const auto points = countIf(transects, isPoint);
    if (points == length(transects))
        return Sampler::Points;
    if (3 * points > length(transects))
        throw InputError(text("The transects are {} lines and {} points, whose distances mean different things. Take "
                              "each kind in a run of its own.",
                              length(transects) - points, points));
    if (points > 0)
        progress.warn(text("{} transects are points, or lines of no length, and are left out.", points));
    eraseIf(transects, isPoint);
    return Sampler::Lines;
}

/// A track may come as one feature for each step between two fixes, in any order.
std::vector<Transect> withStepsJoined(std::vector<Transect> transects)
{
    constexpr double longestStep = 20;
    std::map<Index, Index> inSample;
    for (const Transect &transect : transects)
        ++inSample[transect.sample];
    // Steps join if they are of one sample, or if none was named.
    using Joint = std::tuple<double, double, double, Index>;
    const auto jointAt = [&](const Point &end, const Transect &step) {
        return Joint{end.x, end.y, step.visits, inSample[step.sample] > 1 ? step.sample : -1};
    };
    std::vector<Transect> joined;
    std::multimap<Joint, Transect> steps;
    std::set<Joint> ends;
    for (Transect &transect : transects)
        if (transect.path.size() == 2 && lengthOf(transect.path) < longestStep) {
            ends.insert(jointAt(transect.path.back(), transect));
            steps.emplace(jointAt(transect.path.front(), transect), transect);
        } else {
            joined.push_back(std::move(transect));
        }
    const auto followFrom = [&](const Joint &start) {
        for (auto first = steps.find(start); first != steps.end(); first = steps.find(start)) {
            Transect &track = joined.emplace_back(std::move(steps.extract(first).mapped()));
            while (const auto next = steps.extract(jointAt(track.path.back(), track)))
                track.path.push_back(next.mapped().path.back());
        }
    };
    std::vector<Joint> starts = mapped(steps, [](const auto &step) { return step.first; });
    // Loops have no first step, and come last.
    std::stable_partition(starts.begin(), starts.end(), [&](const Joint &start) { return ends.count(start) == 0; });
    std::for_each(starts.begin(), starts.end(), followFrom);
    return joined;
}

std::vector<Transect> withRepeatsMerged(std::vector<Transect> transects, const Progress &progress)
{
    using Key = std::vector<std::pair<double, double>>;
    std::map<Key, std::size_t> known;
    std::vector<Transect> merged;
    for (Transect &transect : transects) {
        Key key(transect.path.size());
        std::transform(transect.path.begin(), transect.path.end(), key.begin(), [](const Point &vertex) {
            return std::pair{vertex.x, vertex.y};
        });
        const auto [place, isNew] = known.emplace(std::min(key, Key(key.rbegin(), key.rend())), merged.size());
        if (isNew)
            merged.push_back(std::move(transect));
        else
            merged[place->second].visits += transect.visits;
    }
    if (merged.size() < transects.size())
        progress.inform(text("{} transects repeat another, and are taken as further visits to it.",
                             transects.size() - merged.size()));
    return merged;
}

Transects::Edge edgeOf(const Entry &entry, const Point &point)
{
    const auto &[from, to] = entry.first;
    return {entry.second.first, entry.second.second,
            distanceToEdge(point, {from.get<0>(), from.get<1>()}, {to.get<0>(), to.get<1>()})};
}

} // namespace

struct Transects::Tree {
    geometry::index::rtree<Entry, geometry::index::linear<16>> edges;
};

Transects::Transects(std::vector<Transect> transects, const Progress &progress)
{
    const auto isUnsearched = [](const Transect &transect) { return transect.path.empty() || !(transect.visits > 0); };
    eraseIf(transects, isUnsearched);
    if (transects.empty())
        throw InputError(text("No transect was searched: the effort of all is zero or blank. Check {visits}."));
    m_sampler = keepOneKind(transects, progress);
    for (Transect &transect : transects)
        transect.path.resize(m_sampler == Sampler::Points ? 1 : transect.path.size());
    m_all = withRepeatsMerged(withStepsJoined(std::move(transects)), progress);
    index(progress);
}

Transects::Transects(const Transects &logged, double wobble, const Progress &progress)
    : m_sampler(logged.m_sampler), m_all(logged.m_all)
{
    for (Transect &transect : m_all) {
        progress.check();
        transect.path = withoutWobble(transect.path, wobble);
    }
    index(progress);
}

void Transects::index(const Progress &progress)
{
    std::vector<Entry> entries;
    for (Index k = 0; k < ppkrige::length(m_all); ++k) {
        progress.check();
        const std::vector<Point> &path = m_all[k].path;
        m_bounds = m_bounds.joined(boundsOf(path));
        for (Index vertex = 0, last = ppkrige::length(path) - 1; vertex < std::max<Index>(1, last); ++vertex) {
            const Point &to = path[std::min(vertex + 1, last)];
            entries.push_back({{{path[vertex].x, path[vertex].y}, {to.x, to.y}}, {k, vertex}});
        }
    }
    m_tree = std::make_unique<Tree>(Tree{decltype(Tree::edges)(entries)});
}

Transects::~Transects() = default;

double Transects::length() const
{
    return sumOf(m_all, [&](const Transect &transect) { return lengthOf(transect.path); });
}

Transects::Edge Transects::nearestEdge(const Point &point) const
{
    std::vector<Entry> nearest;
    m_tree->edges.query(geometry::index::nearest(Corner(point.x, point.y), 1), std::back_inserter(nearest));
    return edgeOf(nearest.front(), point);
}

std::vector<Transects::Edge> Transects::edgesWithin(double reach, const Point &point) const
{
    const geometry::model::box<Corner> box({point.x - reach, point.y - reach}, {point.x + reach, point.y + reach});
    std::vector<Entry> near;
    m_tree->edges.query(geometry::index::intersects(box), std::back_inserter(near));
    std::vector<Edge> edges;
    for (const Entry &entry : near)
        if (const Edge edge = edgeOf(entry, point); edge.distance <= reach)
            edges.push_back(edge);
    return edges;
}

} // namespace ppkrige
