#pragma once

#include "survey.h"

#include <optional>

namespace ppkrige {

/// A lattice that positions were rounded to, such as the centres of an atlas's squares. It is in the coordinates
/// that they were recorded in, which need not be metres.
struct Rounding {
    /// Any one of its points.
    Point origin;
    Point step;
    /// Whether a square that the window's edge cuts was searched all over, or only within the window, as at a coast.
    std::optional<bool> wholeSquares = {};

    /// Whether nine points in ten lie on it.
    bool holds(const PointPattern &places) const;
    bool isSameAs(const Rounding &other) const;
};

/// The lattice of the distinct places, if they lie on one that is coarse enough to matter: one on which a point
/// would often share its square by chance.
std::optional<Rounding> findRounding(const PointPattern &places);

/// Between the recorded coordinates and the plane, in place. What cannot be moved becomes NaN.
struct Projection {
    std::function<void(PointPattern &)> toPlane;
    std::function<void(PointPattern &)> fromPlane;
};

/// The same survey as counts in the lattice's squares. A square whose centre is outside the window is left out, since
/// its points were. Sets `wholeSquares` from the counts, unless it is set. Empty if the squares are too many.
std::optional<Survey> countedInSquares(const Survey &survey, Rounding &rounding, const Projection &projection,
                                       const Progress &progress = {});

} // namespace ppkrige
