#include "spots.h"

#include <array>
#include <numeric>

namespace ppkrige {

// The shift keeps the spots off lines that were drawn at round coordinates. One on a line would be on both sides.
Spots::Spots(const Grid &cells)
    : m_lattice{cells.left + 1e-4 * pi * cells.cell, cells.top - 1e-4 * std::sqrt(2.0) * cells.cell,
                cells.cell / perSide, cells.rows * perSide, cells.cols * perSide},
      m_cols(cells.cols)
{
}

Index Spots::inCell(Index cell, Index number) const
{
    static const std::array<Index, perCell> outwards = [] {
        const auto away = [](Index place) {
            return std::hypot(place / perSide - perSide / 2, place % perSide - perSide / 2);
        };
        std::array<Index, perCell> places{};
        std::iota(places.begin(), places.end(), 0);
        std::stable_sort(places.begin(), places.end(), [&](Index one, Index other) { return away(one) < away(other); });
        return places;
    }();
    const Index place = outwards[number];
    return (cell / m_cols * perSide + place / perSide) * m_lattice.cols + cell % m_cols * perSide + place % perSide;
}

Spots::Inside::Inside(const Spots &spots, const Window &window) : m_cols(spots.m_lattice.cols)
{
    if (window.rings().empty())
        return;
    m_firstRow = spots.m_lattice.rowOf(window.bounds().top);
    const Index endRow = spots.m_lattice.rowOf(window.bounds().bottom) + 1;
    m_rows.resize(endRow - m_firstRow);
    window.forEachEdge([&](const Point &from, const Point &to) {
        forEachCrossing(spots.inSteps(from), spots.inSteps(to), m_firstRow, endRow,
                        [&](Index row, double x) { m_rows[row - m_firstRow].emplace_back(x, to.y < from.y ? 1 : -1); });
    });
    for (auto &crossings : m_rows) {
        std::sort(crossings.begin(), crossings.end());
        for (std::size_t k = 1; k < crossings.size(); ++k)
            crossings[k].second += crossings[k - 1].second;
    }
}

bool Spots::Inside::operator()(Index spot) const
{
    const Index row = spot / m_cols - m_firstRow;
    if (row < 0 || row >= length(m_rows))
        return false;
    const auto next = std::partition_point(m_rows[row].begin(), m_rows[row].end(), [&](const auto &crossing) {
        return crossing.first < static_cast<double>(spot % m_cols);
    });
    return next != m_rows[row].begin() && (next - 1)->second > 0;
}

} // namespace ppkrige
