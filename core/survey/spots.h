#pragma once

#include "grid.h"
#include "window.h"

namespace ppkrige {

/// A finer lattice of points within the cells of a grid, by which a cell is divided between the sides of a barrier.
class Spots {
public:
    /// Odd, so that one is at the centre.
    static constexpr Index perSide = 5;
    static constexpr Index perCell = perSide * perSide;

    explicit Spots(const Grid &cells);

    /// Spots are numbered as its cells, and lie at their centres.
    const Grid &lattice() const { return m_lattice; }
    Index cellOf(Index spot) const
    {
        return spot / m_lattice.cols / perSide * m_cols + spot % m_lattice.cols / perSide;
    }
    Index placeInCell(Index spot) const { return spot / m_lattice.cols % perSide * perSide + spot % perSide; }
    /// From the centre outwards.
    Index inCell(Index cell, Index number) const;

    /// Calls visit(spot, next) for each pair of neighbours that the edge passes between.
    template <class Visit> void forEachCut(const Point &from, const Point &to, const Visit &visit) const
    {
        const Point start = inSteps(from);
        const Point end = inSteps(to);
        const Index rows = m_lattice.rows;
        const Index cols = m_lattice.cols;
        forEachCrossing(start, end, 0, rows, [&](Index row, double x) {
            if (const auto col = static_cast<Index>(x); x >= 0 && col + 1 < cols)
                visit(row * cols + col, row * cols + col + 1);
        });
        forEachCrossing({start.y, start.x}, {end.y, end.x}, 0, cols, [&](Index col, double y) {
            if (const auto row = static_cast<Index>(y); y >= 0 && row + 1 < rows)
                visit(row * cols + col, (row + 1) * cols + col);
        });
    }

    /// Tells which spots lie in a window.
    class Inside {
    public:
        Inside(const Spots &spots, const Window &window);
        bool operator()(Index spot) const;

    private:
        Index m_cols;
        Index m_firstRow = 0;
        /// Where edges cross each row, and the winding number from there on.
        std::vector<std::vector<std::pair<double, int>>> m_rows;
    };

private:
    Point inSteps(const Point &point) const
    {
        return {(point.x - m_lattice.left) / m_lattice.cell - 0.5, (m_lattice.top - point.y) / m_lattice.cell - 0.5};
    }

    /// Calls visit(y, x) at each whole y of a range.
    template <class Visit>
    static void forEachCrossing(const Point &from, const Point &to, Index first, Index end, const Visit &visit)
    {
        const auto held = [&](double y) {
            return static_cast<Index>(std::clamp(std::ceil(y), static_cast<double>(first), static_cast<double>(end)));
        };
        for (Index y = held(std::min(from.y, to.y)); y < held(std::max(from.y, to.y)); ++y)
            visit(y, from.x + (static_cast<double>(y) - from.y) / (to.y - from.y) * (to.x - from.x));
    }

    Grid m_lattice;
    Index m_cols;
};

} // namespace ppkrige
