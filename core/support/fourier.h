#pragma once

#include "numbers.h"
#include "progress.h"

#include <complex>
#include <functional>
#include <memory>

namespace ppkrige {

/// The smallest even length from `atLeast` up that FFTW transforms quickly.
Index fastLength(Index atLeast);

/// Filters a real image through its spectrum on a torus.
///
/// The transform is taken apart into FFTW's rows and columns, spread over our own threads. That way the rows of
/// zero padding are neither stored nor transformed, and each column is filtered while it is still in the cache.
class FourierFilter {
public:
    using Complex = std::complex<double>;
    /// Fills the start of one row of the image; the rest of it is zero.
    using Source = std::function<void(Index row, double *values)>;
    /// Changes the `periodRows` coefficients of one horizontal frequency, from 0 to periodCols / 2.
    using Column = std::function<void(Index frequency, Complex *values)>;
    /// Takes the `periodCols` values of one row of the result, which is periodRows * periodCols times too large.
    using Sink = std::function<void(Index row, const double *values)>;

    /// Only the first `rows` rows of the torus are read and written.
    FourierFilter(Index rows, Index periodRows, Index periodCols);
    ~FourierFilter();
    FourierFilter(const FourierFilter &) = delete;
    FourierFilter &operator=(const FourierFilter &) = delete;

    Index periodRows() const { return m_periodRows; }
    Index periodCols() const { return m_periodCols; }

    /// Without a sink, nothing is transformed back.
    void run(const Source &source, const Column &column, const Sink &sink, const Progress &progress);

private:
    struct Workspace;
    Complex *stored(Index block, Index row) const;
    void transformRows(const Source &source, Index begin, Index end) const;
    void filterColumns(const Column &column, bool back, Index begin, Index end) const;
    void restoreRows(const Sink &sink, Index begin, Index end) const;

    Index m_rows;
    Index m_periodRows;
    Index m_periodCols;
    Index m_blocks;
    std::unique_ptr<Workspace> m_workspace;
};

} // namespace ppkrige
