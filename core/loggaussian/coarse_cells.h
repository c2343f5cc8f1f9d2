#pragma once

#include "../kriging/halving.h"
#include "../survey/observations.h"

#include <array>

namespace ppkrige {

/// Squares of a grid's cells, whose centres carry a field that is smooth across them. All tiles of a map share them.
class CoarseCells {
public:
    CoarseCells(const Grid &fine, Phase phase, Index factor);

    Phase phase() const { return m_phase; }
    /// Each cell is shared among the four squares around it, which blurs, but leaves no exposure negative.
    Observations merge(const Observations &fine) const;

    /// The field on the cells, by cubics.
    Raster interpolate(const Raster &coarse) const;
    /// The transpose of that.
    Raster gather(const Raster &fine) const { return gather(fine, m_cubic); }

private:
    /// The weights that a row or a column of cells has on four of squares.
    struct Stencil {
        Index first;
        std::array<double, 4> weights;

        double of(const double *values, Index stride) const;
    };
    struct Stencils {
        std::vector<Stencil> down, across;
    };
    Raster gather(const Raster &fine, const Stencils &stencils) const;

    Grid m_fine;
    Grid m_coarse;
    Index m_factor;
    Phase m_phase;
    Stencils m_linear, m_cubic;
};

} // namespace ppkrige
