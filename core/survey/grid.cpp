#include "grid.h"

#include "../support/errors.h"
#include "../support/text.h"

#include <cmath>

namespace ppkrige {
namespace {

// Keeps a side that is a whole number of cells from gaining one by rounding.
constexpr double slack = 1e-9;

/// Saturates, so that an absurd grid is still a number of cells that a size check can refuse.
Index toIndex(double value) { return static_cast<Index>(std::clamp(value, -1e9, 1e9)); }

} // namespace

Block Block::intersected(const Block &other) const
{
    const Index top = std::max(row, other.row);
    const Index left = std::max(col, other.col);
    return {top, left, std::max<Index>(0, std::min(endRow(), other.endRow()) - top),
            std::max<Index>(0, std::min(endCol(), other.endCol()) - left)};
}

Block Block::joined(const Block &other) const
{
    if (empty() || other.empty())
        return empty() ? other : *this;
    const Index top = std::min(row, other.row);
    const Index left = std::min(col, other.col);
    return {top, left, std::max(endRow(), other.endRow()) - top, std::max(endCol(), other.endCol()) - left};
}

Grid Grid::over(const Box &box, double cell)
{
    if (!(cell > 0) || !std::isfinite(cell))
        throw InputError(text("The cell size is {} m, but must be a positive number.", cell));
    if (box.empty())
        throw InputError(text("There is no area to lay a grid over. Give polygons that enclose some ground."));
    if (cell > 100 * box.longerSide())
        throw InputError(text("A cell size of {} m dwarfs the area to map, which is {} m across. Cell sizes are in "
                              "metres: use one well under that, or leave it automatic.",
                              cell, box.longerSide()));
    const auto cells = [&](double side) { return std::max<Index>(1, toIndex(std::ceil(side / cell - slack))); };
    return {box.left, box.top, cell, cells(box.height()), cells(box.width())};
}

Box Grid::bounds() const
{
    return {left, top - static_cast<double>(rows) * cell, left + static_cast<double>(cols) * cell, top};
}

Point Grid::centre(Index row, Index col) const
{
    return {left + (static_cast<double>(col) + 0.5) * cell, top - (static_cast<double>(row) + 0.5) * cell};
}

Index Grid::rowOf(double y) const { return std::clamp<Index>(toIndex((top - y) / cell), 0, rows - 1); }

Index Grid::colOf(double x) const { return std::clamp<Index>(toIndex((x - left) / cell), 0, cols - 1); }

Block Grid::covering(const Box &box) const
{
    if (box.empty())
        return {};
    const Index row = toIndex(std::floor((top - box.top) / cell + slack));
    const Index col = toIndex(std::floor((box.left - left) / cell + slack));
    return {row, col, std::max<Index>(1, toIndex(std::ceil((top - box.bottom) / cell - slack)) - row),
            std::max<Index>(1, toIndex(std::ceil((box.right - left) / cell - slack)) - col)};
}

Block Grid::blockOf(const Grid &other) const
{
    return {toIndex(std::round((top - other.top) / cell)), toIndex(std::round((other.left - left) / cell)), other.rows,
            other.cols};
}

Grid Grid::part(const Block &block) const
{
    return {left + static_cast<double>(block.col) * cell, top - static_cast<double>(block.row) * cell, cell, block.rows,
            block.cols};
}

} // namespace ppkrige
