#pragma once

#include "../../support/matrices.h"
#include "../../survey/grid.h"

#include <vector>

namespace ppkrige {

/// A lattice of bumps exp(-2r² / scale²) over a box, as the cells of a grid see them. With independent standard normal
/// heights, their sum has the covariance exp(-r² / scale²), to a few per cent. An infinite scale is one level bump.
class Bumps {
public:
    Bumps(const Box &box, double scale, const Grid &grid);

    double scale() const { return m_scale; }
    Index count() const { return m_across.bumps * m_down.bumps; }

    // All of these matrices have a row for each layer, and a column for each bump or cell.

    void addSurface(const MatrixXd &heights, MatrixXd &cells) const;
    /// The transpose of that.
    MatrixXd gather(const MatrixXd &cells) const;

private:
    struct Axis {
        Axis(double extent, double scale, double firstPlace, double step, Index count);

        /// Each place and each bump has a run of `length` values.
        void spread(const double *ofBumps, double *ofPlaces, Index length) const;
        void gather(const double *ofPlaces, double *ofBumps, Index length) const;

        struct Tap {
            Index place;
            Index bump;
            double weight;
        };
        Index places;
        Index bumps;
        std::vector<Tap> taps;
    };

    double m_scale;
    Axis m_across, m_down;
};

} // namespace ppkrige
