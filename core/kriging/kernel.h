#pragma once

#include "../correlation/model.h"
#include "../survey/raster.h"

#include <cstdlib>

namespace ppkrige {

/// How the covariance of two cells is taken. Their order is released.
enum class Covariance { CellAverage, CellCentre, Diagonal };

/// A kernel is cut off at this share of its peak. That leaves ripples in its spectrum, which must stay small beside the
/// Poisson term even when a cluster holds a million points.
inline constexpr double negligibleShare = 1e-9;

/// g - 1 between two cells, by their lag: the K of the method. It is even along each axis, and zero past its table.
class Kernel {
public:
    Kernel() = default;
    /// For the lags within `rows` by `cols` nodes that stand `stride` cells apart. A stride over one takes a
    /// Gaussian mixture.
    Kernel(const Model &model, Covariance covariance, double cell, Index rows, Index cols, Index stride = 1,
           const Progress &progress = {});
    explicit Kernel(Raster table) : m_table(std::move(table)) {}

    /// The lags from zero up.
    const Raster &table() const { return m_table; }
    double atZero() const { return m_table[0]; }
    double at(Index down, Index across) const
    {
        down = std::abs(down);
        across = std::abs(across);
        return down < m_table.rows() && across < m_table.cols() ? m_table(down, across) : 0;
    }
    /// Of |K| over all lags.
    double absoluteSum() const;

    /// The spectrum on a torus of even periods: one row for each horizontal frequency up to periodCols / 2, holding
    /// the vertical ones up to periodRows / 2.
    Raster spectrum(Index periodRows, Index periodCols, const Progress &progress = {}) const;
    /// On a torus that holds the whole table.
    double lowestSpectrum() const;
    /// The part with positive spectrum: variation in intensity, as against repulsion.
    Kernel positivePart(const Progress &progress = {}) const { return positivePart(0, progress); }
    /// The same, blurred by exp(-r² / scale²) with a sum of one.
    Kernel positivePart(double scale, const Progress &progress) const;

private:
    Raster m_table;
};

/// Of the mean intensity in a square of this side, over the square of the mean.
inline double varianceOfCell(const Model &model, double side)
{
    return Kernel(model, Covariance::CellAverage, side, 1, 1).atZero();
}

} // namespace ppkrige
