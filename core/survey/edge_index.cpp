#include "edge_index.h"

#include "../support/ranges.h"
#include "edges.h"

// Boost 1.74's R-tree includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>

#include <iterator>

namespace ppkrige {

struct EdgeIndex::Tree {
    using Corner = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
    using Entry = std::pair<boost::geometry::model::segment<Corner>, std::pair<Index, Index>>;

    static auto meeting(const Box &box)
    {
        return boost::geometry::index::intersects(
            boost::geometry::model::box<Corner>({box.left, box.bottom}, {box.right, box.top}));
    }

    template <class Query> std::vector<Edge> find(const Query &query) const
    {
        std::vector<Entry> found;
        entries.query(query, std::back_inserter(found));
        return mapped(found, [](const Entry &entry) {
            const auto &[from, to] = entry.first;
            return Edge{
                entry.second.first, entry.second.second, {from.get<0>(), from.get<1>()}, {to.get<0>(), to.get<1>()}};
        });
    }

    boost::geometry::index::rtree<Entry, boost::geometry::index::linear<16>> entries;
};

EdgeIndex::EdgeIndex(const std::vector<const std::vector<Point> *> &paths)
{
    std::vector<Tree::Entry> entries;
    for (Index k = 0; k < length(paths); ++k) {
        const std::vector<Point> &path = *paths[k];
        for (Index vertex = 0, last = length(path) - 1; vertex < std::max<Index>(1, last); ++vertex) {
            const Point &to = path[std::min(vertex + 1, last)];
            entries.push_back({{{path[vertex].x, path[vertex].y}, {to.x, to.y}}, {k, vertex}});
        }
    }
    m_tree = std::make_unique<Tree>(Tree{decltype(Tree::entries)(entries)});
}

EdgeIndex::~EdgeIndex() = default;

EdgeIndex::Edge EdgeIndex::nearest(const Point &point) const
{
    return m_tree->find(boost::geometry::index::nearest(Tree::Corner(point.x, point.y), 1)).front();
}

std::vector<EdgeIndex::Edge> EdgeIndex::within(double reach, const Point &point) const
{
    std::vector<Edge> edges = touching(Box{point.x, point.y, point.x, point.y}.grown(reach));
    eraseIf(edges, [&](const Edge &edge) { return distanceToEdge(point, edge.from, edge.to) > reach; });
    return edges;
}

std::vector<EdgeIndex::Edge> EdgeIndex::touching(const Box &box) const { return m_tree->find(Tree::meeting(box)); }

bool EdgeIndex::touches(const Box &box) const
{
    return m_tree->entries.qbegin(Tree::meeting(box)) != m_tree->entries.qend();
}

} // namespace ppkrige
