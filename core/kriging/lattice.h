#pragma once

#include "../survey/raster.h"

namespace ppkrige {

/// Every `stride`-th cell of a grid, with a margin: enough to carry a field that is smooth at that spacing.
class CoarseLattice {
public:
    CoarseLattice(const Grid &fine, Index stride);

    const Grid &grid() const { return m_coarse; }

    /// A smooth field on the cells from its values on the lattice, by polynomials through the nearest nodes.
    void interpolate(const Raster &coarse, Raster &fine, const Progress &progress) const;
    /// The transpose of that: moves amounts from the cells to the nodes and keeps their moments, so their sum
    /// against any smooth field stays the same. Nodes just past an edge can get slightly negative amounts.
    Raster gather(const Raster &fine, const Progress &progress) const;

private:
    static constexpr Index order = 20;
    void widen(const double *nodes, double *cells) const;
    const double *weightsAt(Index cell) const { return &m_weights[cell % m_stride * order]; }

    Grid m_fine;
    Grid m_coarse;
    Index m_stride;
    std::vector<double> m_weights;
};

} // namespace ppkrige
