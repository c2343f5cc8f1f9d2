#pragma once

#include "halving.h"
#include "kernel.h"
#include "separable_filter.h"

#include <tuple>

namespace ppkrige {

/// Multiplies by the covariance that a sum of Gaussian terms gives to the cells of a grid. Each term is convolved on a
/// lattice that just resolves it, so that a wide one costs less than a narrow one.
class MixtureProduct {
public:
    struct Fidelity {
        /// The fewest nodes that a lattice has to a term's scale.
        double nodesPerScale;
        /// A term is cut off at this share of its peak.
        double cutAt;
    };
    /// These move a term's covariance by under a hundredth of its peak, and by under 10⁻⁵.
    static constexpr Fidelity rough{1.99, 1e-5};
    static constexpr Fidelity exact{5.99, negligibleShare};

    /// Of the cell means, roughly. `nugget` is a variance that each cell has by itself.
    MixtureProduct(const std::vector<Gaussian> &terms, double nugget, const Grid &grid, Phase phase = {});
    /// Of the means over squares of this side, or at points if it is zero.
    MixtureProduct(const std::vector<Gaussian> &terms, const Grid &grid, double side, Fidelity fidelity,
                   Phase phase = {});

    /// The two must be different rasters, of either precision.
    template <class Cells> void apply(const Cells &in, Cells &out, const Progress &progress);

private:
    template <class Cells> struct Room {
        Cells amounts, field;
    };
    /// The cells, or a halving of them.
    struct Level {
        Grid lattice;
        Phase phase;
        SeparableFilter filter = {};
        /// Made when first needed, and never for the cells.
        std::tuple<Room<Raster>, Room<SingleRaster>> rooms = {};
    };

    template <class Cells>
    void applyFrom(std::size_t level, const Cells &in, double nugget, Cells &out, const Progress &progress);

    std::vector<Level> m_levels;
    double m_nugget = 0;
};

} // namespace ppkrige
