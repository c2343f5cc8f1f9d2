#pragma once

#include "survey.h"

namespace ppkrige {

/// A plot that spans several cells, with the part of each cell's exposure that is its own.
struct BinnedPlot {
    struct Part {
        Index row;
        Index col;
        double exposure;
    };
    std::vector<Part> parts;
    double count = 0;
    Block bounds;

    double exposure() const
    {
        double sum = 0;
        for (const Part &part : parts)
            sum += part.exposure;
        return sum;
    }

    void add(const Part &part)
    {
        parts.push_back(part);
        bounds = bounds.joined({part.row, part.col, 1, 1});
    }
};

/// How much searching each cell had.
struct Exposure {
    /// The area inside the window, times effort and trend where there are any.
    Raster cells;
    /// Groups of cells of which only the sum was observed.
    std::vector<BinnedPlot> plots;
    /// Whether those include the plots that lie within one cell. Only Poisson counts can be added up by cell.
    bool keepsPlotsApart = false;

    /// Plots that the block cuts are left out.
    Exposure part(const Block &block) const;
    Exposure merged(Index factor) const;
    /// What is left of each cell once the plots have taken their parts.
    Raster outsidePlots() const;
};

/// A survey on a grid. A plot's count is shared among its cells in proportion to their exposure.
struct Observations {
    Raster counts;
    Exposure exposure;
    /// The area inside the window, if that is not the exposure itself.
    Raster searched;

    const Grid &grid() const { return counts.grid(); }
    double searchedArea(Index cell) const { return searched.empty() ? exposure.cells[cell] : searched[cell]; }
};

/// A plot on the cells that cover it.
struct WeighedPlot {
    Block block;
    /// Over the block: the plot's area in each cell, and that times its effort and the weight.
    Raster area;
    Raster exposure;
    /// Less the share that falls where the weight is unknown.
    double count = 0;
};

/// `weight` is as for bin(), and zero beyond the grid.
WeighedPlot weighPlot(const Plot &plot, const Grid &grid, const Raster &weight);

/// `weight`, unless empty, multiplies the exposure; ground where it is zero or NaN was not observed.
/// A plot loses the share of its count that falls on NaN, since its points may have lain there.
/// Points beyond the grid are left out, and so are plots that its edge cuts.
Observations bin(const Survey &survey, const Grid &grid, const Raster &weight = {}, const Progress &progress = {});

/// The same, keeping all plots apart.
Observations binSamples(const Survey &survey, const Grid &grid, const Raster &weight, const Progress &progress);

} // namespace ppkrige
