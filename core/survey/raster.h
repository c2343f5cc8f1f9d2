#pragma once

#include "../support/parallel.h"
#include "grid.h"

#include <memory>

namespace ppkrige {

namespace detail {

/// The storage of a Raster, in either precision.
template <class Real> class Cells {
public:
    Cells() = default;
    explicit Cells(const Grid &grid, Real value = 0);
    Cells(const Cells &other);
    template <class Other> explicit Cells(const Cells<Other> &other);
    Cells(Cells &&other) noexcept;
    Cells &operator=(Cells other) noexcept;
    ~Cells() = default;
    static Cells unfilled(const Grid &grid);

    const Grid &grid() const { return m_grid; }
    Index rows() const { return m_grid.rows; }
    Index cols() const { return m_grid.cols; }
    Index size() const { return m_grid.size(); }
    bool empty() const { return size() == 0; }

    Real &operator[](Index cell) { return begin()[cell]; }
    Real operator[](Index cell) const { return begin()[cell]; }
    Real &operator()(Index row, Index col) { return begin()[row * cols() + col]; }
    Real operator()(Index row, Index col) const { return begin()[row * cols() + col]; }
    Real *row(Index index) { return begin() + index * cols(); }
    const Real *row(Index index) const { return begin() + index * cols(); }
    Real *begin() { return m_values.get(); }
    Real *end() { return begin() + size(); }
    const Real *begin() const { return m_values.get(); }
    const Real *end() const { return begin() + size(); }

private:
    struct Release {
        void operator()(Real *values) const;
        std::size_t bytes;
    };

    Grid m_grid;
    // Not a vector, which would touch every page from one thread before the others could start.
    std::unique_ptr<Real, Release> m_values;
};

} // namespace detail

/// A value for each cell of a grid; NaN is no data.
class Raster : public detail::Cells<double> {
public:
    Raster() = default;
    explicit Raster(const Grid &grid, double value = 0) : Cells(grid, value) {}
    /// For a caller who sets every cell.
    static Raster unfilled(const Grid &grid);

    /// With value(cell) in each cell.
    template <class Value> static Raster of(const Grid &grid, Value value)
    {
        Raster raster = unfilled(grid);
        raster.assign(value);
        return raster;
    }

    double sum() const;
    /// Of the cells that have data; minus infinity if none has.
    double largest() const;
    /// A copy of a block; its cells beyond this raster take `outside`.
    Raster part(const Block &block, double outside = 0) const;
    /// Sums over squares of `factor` by `factor` cells.
    Raster merged(Index factor) const;

    /// Sets each cell to value(cell), on threads.
    template <class Value> void assign(Value value)
    {
        double *values = begin();
        forEachRun(size(), 1, {}, [&](Index first, Index last) {
            // The compiler knows that the stores cannot change a local copy, and so can vectorise.
            const Value local = value;
            for (Index cell = first; cell < last; ++cell)
                values[cell] = local(cell);
        });
    }
};

double dot(const Raster &one, const Raster &other);

} // namespace ppkrige
