#pragma once

#include "../survey/observations.h"
#include "cascade.h"

namespace ppkrige {

/// The posterior variances of a field on a graph, when its mean is known. The widest terms have so few bumps that they
/// are solved for exactly, with what the cascade of the finer ones leaves of the information.
class GraphError {
public:
    GraphError(std::shared_ptr<const Routes> routes, const LatentField &field, const Exposure &information,
               const Progress &progress);

    /// Of the terms from `finestScale` up.
    Raster ofNodes(double finestScale) const;
    /// Of Σ weight × field, for weights on a block of the grid. May be called on several threads.
    double of(const Raster &weights) const;

private:
    std::shared_ptr<const Routes> m_routes;
    Grid m_grid;
    std::vector<GraphTerm> m_wide;
    Cascade m_fine;
    /// Of the fine terms, in the order that sums over a few nodes need.
    std::vector<SparseColumns> m_bumps;
    std::vector<SparseRows> m_plots;

    /// The wide terms on the finest of their levels, a column for each bump, and the covariance of the bumps' heights.
    Index m_level = 0;
    MatrixXd m_loadings, m_covariance;
};

} // namespace ppkrige
