#pragma once

#include "../../support/matrices.h"
#include "../../survey/grid.h"

#include <memory>

namespace ppkrige {

class Routes;

/// Bumps exp(-2r² / scale²), as some cells see them. With independent standard normal heights, their sum has the
/// covariance exp(-r² / scale²), to a few per cent.
class Bumps {
public:
    explicit Bumps(double scale) : m_scale(scale) {}
    virtual ~Bumps() = default;

    double scale() const { return m_scale; }
    virtual Index count() const = 0;

    // All of these matrices have a row for each layer, and a column for each bump or cell.

    virtual void addSurface(const MatrixXd &heights, MatrixXd &cells) const = 0;
    /// The transpose of that.
    virtual MatrixXd gather(const MatrixXd &cells) const = 0;

private:
    double m_scale;
};

/// On a lattice over a box. An infinite scale is one level bump.
std::shared_ptr<const Bumps> bumpsOver(const Box &box, double scale, const Grid &grid);
/// With r the length of the way.
std::shared_ptr<const Bumps> bumpsAlong(std::shared_ptr<const Routes> routes, double scale);

} // namespace ppkrige
