#pragma once

#include "../support/band.h"
#include "../survey/observations.h"
#include "../survey/raster.h"
#include "halving.h"

namespace ppkrige {

/// Every `stride`-th cell of a grid, with a margin: enough to carry a field that is smooth at that spacing.
class CoarseLattice {
public:
    /// Each cell has weights on `order` nodes along an axis. They are those of the polynomial through the middle `used`
    /// of these.
    /// All tiles of a map share their nodes.
    CoarseLattice(const Grid &fine, Index stride, Index order, Index used, Phase phase = {});

    const Grid &grid() const { return m_coarse; }
    Phase phase() const { return m_phase; }

    /// A smooth field on the cells from its values on the lattice, by polynomials through the nearest nodes.
    void interpolate(const Raster &coarse, Raster &fine, const Progress &progress) const;
    Raster interpolated(const Raster &coarse, const Progress &progress) const;
    /// The transpose of that: moves amounts from the cells to the nodes and keeps their moments, so their sum
    /// against any smooth field stays the same. Nodes just past an edge can get slightly negative amounts.
    Raster gather(const Raster &fine, const Progress &progress) const;
    /// The same with the plots, if no weight is negative.
    Observations gather(const Observations &fine, const Progress &progress) const;

private:
    void widen(const double *nodes, double *cells) const;
    const double *weightsAt(Index cell) const { return &m_weights[cell % m_stride * m_order]; }

    Grid m_fine;
    Index m_stride;
    Index m_order;
    /// The cells before the first, back to a node.
    Phase m_offset;
    Phase m_phase;
    Grid m_coarse;
    std::vector<double> m_weights;
    /// The same, for each cell from one node to the next.
    std::vector<Band> m_ofPhase;
};

} // namespace ppkrige
