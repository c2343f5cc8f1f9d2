#pragma once

#include "geometry.h"

namespace ppkrige {

/// A rectangle of cells. It may reach past the grid that it refers to.
struct Block {
    Index row = 0;
    Index col = 0;
    Index rows = 0;
    Index cols = 0;

    Index endRow() const { return row + rows; }
    Index endCol() const { return col + cols; }
    bool empty() const { return rows <= 0 || cols <= 0; }
    Block grown(Index margin) const { return {row - margin, col - margin, rows + 2 * margin, cols + 2 * margin}; }
    Block intersected(const Block &other) const;
    Block joined(const Block &other) const;
};

/// Square cells, numbered row by row from the top left.
struct Grid {
    double left = 0;
    double top = 0;
    double cell = 1;
    Index rows = 0;
    Index cols = 0;

    /// Starts at the top left of `box` and just covers it.
    static Grid over(const Box &box, double cell);

    Index size() const { return rows * cols; }
    double cellArea() const { return cell * cell; }
    Block whole() const { return {0, 0, rows, cols}; }
    Box bounds() const;
    Point centre(Index row, Index col) const;
    Point centre(Index number) const { return centre(number / cols, number % cols); }
    /// The cell that holds the point, or else the nearest one.
    Index rowOf(double y) const;
    Index colOf(double x) const;
    Index cellAt(const Point &point) const { return rowOf(point.y) * cols + colOf(point.x); }

    /// The cells of this lattice, on the grid or off it, that `box` overlaps.
    Block covering(const Box &box) const;
    /// Where another grid on the same lattice lies.
    Block blockOf(const Grid &other) const;
    Grid part(const Block &block) const;
    /// The number on this grid of a cell of that part.
    Index cellOf(const Block &block, Index inBlock) const
    {
        return (block.row + inBlock / block.cols) * cols + block.col + inBlock % block.cols;
    }
};

} // namespace ppkrige
