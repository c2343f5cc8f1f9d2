#include "graph.h"

#include "../../support/parallel.h"

#include <numeric>
#include <queue>

namespace ppkrige {
namespace {

/// Dijkstra's search, for many short walks.
class Walker {
public:
    explicit Walker(const Graph &graph) : m_graph(graph), m_ways(graph.size(), +infinity) {}

    template <class Visit> void walk(Index source, double reach, const Visit &visit)
    {
        const double longest = reach * m_graph.zigzag;
        reachBy(0, source);
        while (!m_open.empty()) {
            const auto [way, node] = m_open.top();
            m_open.pop();
            if (way > m_ways[node] || m_graph.distance(source, node, way) >= reach)
                continue;
            visit(node, way);
            for (SparseRows::InnerIterator link(m_graph.links, node); link; ++link)
                if (const double further = way + link.value(); further < longest && further < m_ways[link.index()])
                    reachBy(further, link.index());
        }
        for (const Index node : m_reached)
            m_ways[node] = infinity;
        m_reached.clear();
    }

private:
    void reachBy(double way, Index node)
    {
        m_ways[node] = way;
        m_reached.push_back(node);
        m_open.emplace(way, node);
    }

    using Stop = std::pair<double, Index>;
    const Graph &m_graph;
    std::vector<double> m_ways;
    std::vector<Index> m_reached;
    std::priority_queue<Stop, std::vector<Stop>, std::greater<>> m_open;
};

} // namespace

Net::Net(const Graph &graph, double radius, const Progress &progress)
    : nearest(graph.size(), -1), ways(graph.size(), +infinity)
{
    Walker walker(graph);
    // The lattice comes first, so that the net is uneven only near barriers.
    for (const bool onLattice : {true, false})
        for (Index node = 0; node < (onLattice ? length(graph.doublings) : graph.size()); ++node) {
            if (graph.sizes[node] <= 0 || nearest[node] >= 0 || (onLattice && graph.doublings[node] == 0))
                continue;
            progress.check();
            walker.walk(node, radius, [&](Index near, double way) {
                if (way < (1 - 1e-9) * ways[near]) {
                    ways[near] = way;
                    nearest[near] = length(centres);
                }
            });
            centres.push_back(node);
        }
}

SparseColumns waysFrom(const std::vector<Index> &sources, const Graph &graph, double reach, const Progress &progress)
{
    struct Batch {
        std::vector<int> nodes;
        std::vector<double> ways;
    };
    const Index count = length(sources);
    std::vector<Batch> batches(std::clamp<Index>(count / 2000, 1, 16));
    SparseColumns ways(graph.size(), count);
    int *ends = ways.outerIndexPtr() + 1;
    forEachTask(length(batches), progress.silent(), [&](Index k) {
        Walker walker(graph);
        for (Index source = k * count / length(batches); source < (k + 1) * count / length(batches); ++source) {
            progress.check();
            walker.walk(sources[source], reach, [&](Index node, double way) {
                batches[k].nodes.push_back(static_cast<int>(node));
                batches[k].ways.push_back(way);
                ++ends[source];
            });
        }
    });
    std::partial_sum(ends, ends + count, ends);
    ways.resizeNonZeros(ways.outerIndexPtr()[count]);
    Index filled = 0;
    for (Batch &batch : batches) {
        std::copy(batch.nodes.begin(), batch.nodes.end(), ways.innerIndexPtr() + filled);
        std::copy(batch.ways.begin(), batch.ways.end(), ways.valuePtr() + filled);
        filled += length(batch.ways);
        batch = {};
    }
    return ways;
}

Index partsOf(const Graph &graph) { return length(Net(graph, infinity, {}).centres); }

} // namespace ppkrige
