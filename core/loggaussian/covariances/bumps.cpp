#include "bumps.h"

#include "../../support/vectorised.h"

#include <cmath>

namespace ppkrige {
namespace {

// In scales.
constexpr double spacingOfBumps = 0.7;
constexpr double reachOfBumps = 1.6;

void addMultiple(double weight, const double *from, double *to, Index length)
{
    PPKRIGE_SIMD
    for (Index k = 0; k < length; ++k)
        to[k] += weight * from[k];
}

} // namespace

Bumps::Axis::Axis(double extent, double scale, double firstPlace, double step, Index count)
    : places(count), bumps(std::isinf(scale) ? 1 : static_cast<Index>(std::ceil(extent / (spacingOfBumps * scale))) + 2)
{
    const double height = std::isinf(scale) ? 1 : std::sqrt(2 * spacingOfBumps / std::sqrt(pi));
    // Less this, a bump ends without a step.
    const double foot = std::exp(-2 * square(reachOfBumps));
    for (Index place = 0; place < places; ++place)
        for (Index bump = 0; bump < bumps; ++bump) {
            const double distance = (firstPlace + step * static_cast<double>(place) - extent / 2) / scale -
                                    spacingOfBumps * static_cast<double>(2 * bump + 1 - bumps) / 2;
            if (std::abs(distance) < reachOfBumps)
                taps.push_back({place, bump, height * (std::exp(-2 * square(distance)) - foot) / (1 - foot)});
        }
}

void Bumps::Axis::spread(const double *ofBumps, double *ofPlaces, Index length) const
{
    vectorised([&](auto /*bytes*/) {
        for (const Tap &tap : taps)
            addMultiple(tap.weight, ofBumps + tap.bump * length, ofPlaces + tap.place * length, length);
    });
}

void Bumps::Axis::gather(const double *ofPlaces, double *ofBumps, Index length) const
{
    vectorised([&](auto /*bytes*/) {
        for (const Tap &tap : taps)
            addMultiple(tap.weight, ofPlaces + tap.place * length, ofBumps + tap.bump * length, length);
    });
}

Bumps::Bumps(const Box &box, double scale, const Grid &grid)
    : m_scale(scale), m_across(box.width(), scale, grid.centre(0).x - box.left, grid.cell, grid.cols),
      m_down(box.height(), scale, box.top - grid.centre(0).y, grid.cell, grid.rows)
{
}

void Bumps::addSurface(const MatrixXd &heights, MatrixXd &cells) const
{
    MatrixXd rows = MatrixXd::Zero(heights.rows() * m_across.places, m_down.bumps);
    for (Index row = 0; row < m_down.bumps; ++row)
        m_across.spread(&heights(0, row * m_across.bumps), &rows(0, row), heights.rows());
    m_down.spread(rows.data(), cells.data(), rows.rows());
}

MatrixXd Bumps::gather(const MatrixXd &cells) const
{
    MatrixXd rows = MatrixXd::Zero(cells.rows() * m_across.places, m_down.bumps);
    m_down.gather(cells.data(), rows.data(), rows.rows());
    MatrixXd sums = MatrixXd::Zero(cells.rows(), count());
    for (Index row = 0; row < m_down.bumps; ++row)
        m_across.gather(&rows(0, row), &sums(0, row * m_across.bumps), cells.rows());
    return sums;
}

} // namespace ppkrige
