#pragma once

#include "geometry.h"

#include <memory>

namespace ppkrige {

/// Finds the edges of fixed paths. Queries may run on several threads.
class EdgeIndex {
public:
    /// A path of one vertex is an edge of no length.
    explicit EdgeIndex(const std::vector<const std::vector<Point> *> &paths);
    ~EdgeIndex();
    EdgeIndex(const EdgeIndex &) = delete;
    EdgeIndex &operator=(const EdgeIndex &) = delete;

    /// From a vertex to the next.
    struct Edge {
        Index path;
        Index vertex;
        Point from, to;
    };
    /// There must be one.
    Edge nearest(const Point &point) const;
    std::vector<Edge> within(double reach, const Point &point) const;
    std::vector<Edge> touching(const Box &box) const;
    bool touches(const Box &box) const;

private:
    struct Tree;
    std::unique_ptr<Tree> m_tree;
};

} // namespace ppkrige
