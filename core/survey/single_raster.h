#pragma once

#include "../support/blocks.h"
#include "../support/vectorised.h"
#include "raster.h"

namespace ppkrige {

/// As much of a Raster as a solver needs, in single precision. A pass over it takes half the time.
class SingleRaster {
public:
    SingleRaster() = default;
    explicit SingleRaster(const Grid &grid) : SingleRaster(unfilled(grid))
    {
        forEachCell(size(), [values = row(0)](Index cell) { values[cell] = 0; });
    }
    explicit SingleRaster(const Raster &exact) : SingleRaster(unfilled(exact.grid()))
    {
        forEachCell(size(), [&](Index cell) { (*this)[cell] = static_cast<float>(exact[cell]); });
    }
    static SingleRaster unfilled(const Grid &grid)
    {
        SingleRaster raster;
        raster.m_grid = grid;
        const std::size_t bytes = sizeof(float) * grid.size();
        raster.m_values = {static_cast<float *>(takeBlock(bytes)), Release{bytes}};
        return raster;
    }

    const Grid &grid() const { return m_grid; }
    Index rows() const { return m_grid.rows; }
    Index cols() const { return m_grid.cols; }
    Index size() const { return m_grid.size(); }

    float &operator[](Index cell) { return m_values.get()[cell]; }
    float operator[](Index cell) const { return m_values.get()[cell]; }
    float *row(Index index) { return m_values.get() + index * cols(); }
    const float *row(Index index) const { return m_values.get() + index * cols(); }

private:
    struct Release {
        void operator()(float *values) const { returnBlock(values, bytes); }
        std::size_t bytes;
    };

    Grid m_grid;
    std::unique_ptr<float, Release> m_values;
};

/// What a cell of either kind of raster holds.
template <class Cells> using RealOf = std::decay_t<decltype(std::declval<Cells>()[0])>;

} // namespace ppkrige
