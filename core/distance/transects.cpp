#include "transects.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/edge_index.h"
#include "paths.h"

#include <map>
#include <set>
#include <tuple>

namespace ppkrige {
namespace {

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

Transects::Edge edgeOf(const EdgeIndex::Edge &edge, const Point &point)
{
    return {edge.path, edge.vertex, distanceToEdge(point, edge.from, edge.to)};
}

} // namespace

struct Transects::Tree : EdgeIndex {
    using EdgeIndex::EdgeIndex;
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
    progress.check();
    for (const Transect &transect : m_all)
        m_bounds = m_bounds.joined(boundsOf(transect.path));
    m_tree = std::make_unique<Tree>(mapped(m_all, [](const Transect &transect) { return &transect.path; }));
}

Transects::~Transects() = default;

double Transects::length() const
{
    return sumOf(m_all, [&](const Transect &transect) { return lengthOf(transect.path); });
}

Transects::Edge Transects::nearestEdge(const Point &point) const { return edgeOf(m_tree->nearest(point), point); }

std::vector<Transects::Edge> Transects::edgesWithin(double reach, const Point &point) const
{
    return mapped(m_tree->within(reach, point), [&](const EdgeIndex::Edge &edge) { return edgeOf(edge, point); });
}

} // namespace ppkrige
