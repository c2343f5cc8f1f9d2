#include "merged_cells.h"

#include "barrier_grid.h"

namespace ppkrige {

MergedCells::MergedCells(const Grid &cells, Index factor, const Barriers *barriers)
    : m_cells(cells), m_squares{cells.left, cells.top, cells.cell * static_cast<double>(factor),
                                (cells.rows + factor - 1) / factor, (cells.cols + factor - 1) / factor},
      m_factor(factor)
{
    const std::shared_ptr<const BarrierGrid> fine = barriersOn(m_cells, barriers);
    const std::shared_ptr<const BarrierGrid> coarse = barriersOn(m_squares, barriers);
    for (Index cell = 0; fine && coarse && cell < cells.size(); ++cell)
        if (const Index own = squareOf(cell); coarse->isCut(own) && !fine->isDry(cell))
            m_moved.emplace_hint(m_moved.end(), cell, coarse->ownerOf(fine->anchorOf(cell)));
}

Index MergedCells::squareOf(Index cell) const
{
    const auto moved = m_moved.find(cell);
    return moved != m_moved.end() ? moved->second
                                  : cell / m_cells.cols / m_factor * m_squares.cols + cell % m_cells.cols / m_factor;
}

Raster MergedCells::sumsOf(const Raster &amounts) const
{
    if (m_moved.empty())
        return amounts.merged(m_factor);
    Raster staying = amounts;
    for (const auto &[cell, owner] : m_moved)
        staying[cell] = 0;
    Raster sums = staying.merged(m_factor);
    for (const auto &[cell, owner] : m_moved)
        sums[owner] += amounts[cell];
    return sums;
}

Exposure MergedCells::sumsOf(const Exposure &exposure) const
{
    Exposure coarse{sumsOf(exposure.cells), {}, exposure.keepsPlotsApart};
    for (const BinnedPlot &plot : exposure.plots) {
        std::map<Index, double> sums;
        for (const auto &[row, col, part] : plot.parts)
            sums[squareOf(row * m_cells.cols + col)] += part;
        if (sums.size() < 2 && !exposure.keepsPlotsApart)
            continue;
        BinnedPlot &shrunk = coarse.plots.emplace_back(BinnedPlot{{}, plot.count, {}});
        for (const auto &[owner, part] : sums)
            shrunk.add({owner / m_squares.cols, owner % m_squares.cols, part});
    }
    return coarse;
}

} // namespace ppkrige
