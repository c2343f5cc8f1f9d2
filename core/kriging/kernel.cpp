#include "kernel.h"

#include "../support/fourier.h"
#include "cell_average.h"

#include <cmath>

namespace ppkrige {
namespace {

Raster atCentres(const Model &model, const Grid &lags)
{
    return Raster::of(lags, [&](Index lag) {
        const Index down = lag / lags.cols;
        return model.excess(lags.cell * std::hypot(down, lag % lags.cols));
    });
}

} // namespace

Kernel::Kernel(const Model &model, Covariance covariance, double cell, Index rows, Index cols, Index stride,
               const Progress &progress)
{
    const double step = cell * static_cast<double>(stride);
    const auto support = static_cast<Index>(std::min(std::ceil(model.extent(negligibleShare) / step) + 1, 1e9));
    const Grid lags{0, 0, step, std::min(support, rows), std::min(support, cols)};
    m_table = covariance == Covariance::CellCentre ? atCentres(model, lags) : cellAverages(model, cell, lags, progress);
}

double Kernel::absoluteSum() const
{
    double sum = 0;
    for (Index down = 0; down < m_table.rows(); ++down)
        for (Index across = 0; across < m_table.cols(); ++across)
            sum += (down > 0 ? 2 : 1) * (across > 0 ? 2 : 1) * std::abs(m_table(down, across));
    return sum;
}

Raster Kernel::spectrum(Index periodRows, Index periodCols, const Progress &progress) const
{
    // Only the rows from zero down are transformed. The real part of that is half of the even kernel's transform,
    // provided that the rows which are their own mirror image are halved.
    const Index rows = std::min(m_table.rows(), periodRows / 2 + 1);
    const Index cols = std::min(m_table.cols(), periodCols / 2 + 1);
    Raster values({0, 0, 1, periodCols / 2 + 1, periodRows / 2 + 1});
    FourierFilter(rows, periodRows, periodCols)
        .run(
            [&](Index row, double *out) {
                const double mirrored = row == 0 || 2 * row == periodRows ? 1 : 2;
                for (Index col = 0; col < cols; ++col)
                    out[col] = out[(periodCols - col) % periodCols] = mirrored * m_table(row, col);
            },
            [&](Index frequency, const FourierFilter::Complex *column) {
                for (Index k = 0; k < values.cols(); ++k)
                    values(frequency, k) = column[k].real();
            },
            {}, progress);
    return values;
}

double Kernel::lowestSpectrum() const
{
    const Raster values = spectrum(fastLength(4 * m_table.rows()), fastLength(4 * m_table.cols()));
    return *std::min_element(values.begin(), values.end());
}

Kernel Kernel::positivePart(double scale, const Progress &progress) const
{
    const double blur = scale / m_table.grid().cell;
    const auto reach = static_cast<Index>(6 * blur);
    const Index periodRows = fastLength(4 * m_table.rows() + reach);
    const Index periodCols = fastLength(4 * m_table.cols() + reach);
    Raster values = spectrum(periodRows, periodCols, progress);
    const double noise = 1e-7 * absoluteSum();
    if (values.largest() <= noise)
        return Kernel(Raster({0, 0, m_table.grid().cell, 1, 1}));
    const auto cells = static_cast<double>(periodRows * periodCols);
    const auto taper = [&](Index frequency, Index period) {
        return std::exp(-square(pi * blur * static_cast<double>(frequency) / static_cast<double>(period)));
    };
    values.assign([&](Index k) {
        return std::max(values[k], 0.0) / cells * taper(k / values.cols(), periodCols) *
               taper(k % values.cols(), periodRows);
    });
    // An even, real function is its own kind of transform, and the second transposition undoes the first.
    return Kernel(Kernel(std::move(values)).spectrum(periodCols, periodRows, progress));
}

} // namespace ppkrige
