#pragma once

#include "../../support/progress.h"
#include "../edges.h"

#include <Eigen/SparseCore>

namespace ppkrige {

using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using SparseColumns = Eigen::SparseMatrix<double, Eigen::ColMajor>;

/// Places and the ways between them: cells less the links that barriers cut, or the pieces of a network.
struct Graph {
    /// The length of the shortest way, once the zigzag of the links is taken out.
    double distance(Index from, Index to, double way) const
    {
        return std::max(way / zigzag, std::sqrt(squaredDistance(places[from], places[to])));
    }
    Index size() const { return length(places); }

    std::vector<Point> places;
    /// Areas or lengths. A node of no size takes no part.
    Eigen::VectorXd sizes;
    /// Their lengths, both ways.
    SparseRows links;
    /// The usual distance between neighbours.
    double step = 1;
    int dimension = 2;
    /// The most by which a way along the links exceeds a straight one.
    double zigzag = 1;
    /// On a lattice, how often its spacing can be doubled before each node falls off it.
    std::vector<int> doublings = {};
};

/// Nodes that lie at least some radius apart, and leave no other that far from them.
struct Net {
    Net(const Graph &graph, double radius, const Progress &progress);

    std::vector<Index> centres;
    /// For each node, its nearest among those, and the way there.
    std::vector<Index> nearest;
    std::vector<double> ways;
};

/// A column for each source, with the length of the shortest way to each node within this distance. Those are in no
/// order.
SparseColumns waysFrom(const std::vector<Index> &sources, const Graph &graph, double reach, const Progress &progress);

/// How many pieces the graph falls into.
Index partsOf(const Graph &graph);

} // namespace ppkrige
