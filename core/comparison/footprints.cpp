#include "footprints.h"

#include "../support/ranges.h"
#include "../survey/row.h"

#include <cmath>

namespace ppkrige {

Footprints::Footprints(const Pairing &pairing, const Grid &grid, const Progress &progress) : m_grid(grid)
{
    for (const Tally &tally : pairing.tallies) {
        progress.check();
        if (tally.shape.empty() || tally.shape.bounds().longerSide() < grid.cell) {
            m_parts.push_back({grid.cellAt(tally.centre), 1});
        } else {
            const std::vector<CellShare> shares = cellSharesOf(coverageNear(tally.shape, grid), grid);
            m_parts.insert(m_parts.end(), shares.begin(), shares.end());
        }
        m_starts.push_back(length(m_parts));
    }
}

Raster Footprints::gather(const Raster &cells) const
{
    return Raster::of(gridOfRow(length(m_starts) - 1), [&](Index tally) {
        double sum = 0;
        double known = 0;
        for (Index part = m_starts[tally]; part < m_starts[tally + 1]; ++part)
            if (const auto &[cell, share] = m_parts[part]; !std::isnan(cells[cell])) {
                sum += share * cells[cell];
                known += share;
            }
        return known > 0 ? sum / known : noData;
    });
}

Raster Footprints::scatter(const Raster &amounts) const
{
    Raster cells(m_grid);
    for (Index tally = 0; tally < amounts.size(); ++tally)
        for (Index part = m_starts[tally]; part < m_starts[tally + 1]; ++part)
            cells[m_parts[part].cell] += m_parts[part].weight * amounts[tally];
    return cells;
}

Exposure Footprints::exposureOf(const Raster &amounts) const
{
    // The field hardly changes across fewer.
    constexpr Index fewestCells = 10;
    Exposure exposure{scatter(amounts), {}};
    for (Index tally = 0; tally < amounts.size(); ++tally) {
        if (m_starts[tally + 1] - m_starts[tally] < fewestCells)
            continue;
        BinnedPlot &plot = exposure.plots.emplace_back();
        for (Index part = m_starts[tally]; part < m_starts[tally + 1]; ++part)
            plot.add({m_parts[part].cell / m_grid.cols, m_parts[part].cell % m_grid.cols,
                      m_parts[part].weight * amounts[tally]});
    }
    return exposure;
}

std::vector<Point> centresOf(const Pairing &pairing) { return mapped(pairing.tallies, &Tally::centre); }

Box boundsOf(const Pairing &pairing)
{
    Box box;
    for (const Tally &tally : pairing.tallies)
        box = box.joined(tally.shape.bounds()).joined({tally.centre.x, tally.centre.y, tally.centre.x, tally.centre.y});
    return box;
}

} // namespace ppkrige
