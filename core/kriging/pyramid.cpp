#include "pyramid.h"

#include "../support/ranges.h"

#include <array>
#include <cmath>

namespace ppkrige {
namespace {

Index gapBetween(const Block &one, const Block &other)
{
    const Index down = std::max<Index>({0, one.row - other.endRow(), other.row - one.endRow()});
    const Index across = std::max<Index>({0, one.col - other.endCol(), other.col - one.endCol()});
    return static_cast<Index>(std::sqrt(static_cast<double>(down * down + across * across)));
}

/// The start and length of the run of cells with about this mean and variance.
std::pair<Index, Index> runWith(double mean, double variance)
{
    // The mean matters more, and the parity of the length decides where it can lie.
    const Index twiceMean = std::lround(2 * mean + 1e-6);
    const Index shortest = twiceMean % 2 == 0 ? 1 : 2;
    const double wanted = std::sqrt(12 * std::max(0.0, variance) + 1);
    const Index size =
        shortest + 2 * std::max<Index>(0, std::lround((wanted - static_cast<double>(shortest)) / 2 - 1e-3));
    return {(twiceMean - size + 1) / 2, size};
}

bool besideAGap(const Block &block, const Raster &exposure)
{
    const Block around = block.grown(1).intersected(exposure.grid().whole());
    for (Index row = around.row; row < around.endRow(); ++row)
        for (Index col = around.col; col < around.endCol(); ++col)
            if (exposure(row, col) <= 0)
                return true;
    return false;
}

} // namespace

void ExposurePyramid::Moments::add(Index atRow, Index atCol, double exposure)
{
    const auto y = static_cast<double>(atRow);
    const auto x = static_cast<double>(atCol);
    add({exposure, exposure * y, exposure * x, exposure * y * y, exposure * x * x});
}

void ExposurePyramid::Moments::add(const Moments &other)
{
    weight += other.weight;
    row += other.row;
    col += other.col;
    rowSquared += other.rowSquared;
    colSquared += other.colSquared;
}

Patch ExposurePyramid::Moments::patch(bool asPoint) const
{
    const auto [top, rows] = runWith(row / weight, asPoint ? 0 : rowSquared / weight - square(row / weight));
    const auto [left, cols] = runWith(col / weight, asPoint ? 0 : colSquared / weight - square(col / weight));
    return {{top, left, rows, cols}, weight};
}

ExposurePyramid::ExposurePyramid(const Exposure &exposure, Index leaf, bool pointLeaves, Opening opening,
                                 const Progress &progress)
    : m_cells(exposure.cells), m_outsidePlots(exposure.plots.empty() ? Raster() : exposure.outsidePlots()),
      m_pointLeaves(pointLeaves), m_opening(opening)
{
    const Grid &grid = exposure.cells.grid();
    for (Index side = leaf; m_levels.size() < 2 || m_levels.back().nodes.size() > 1; side *= 2) {
        const Index rows = (grid.rows + side - 1) / side;
        const Index cols = (grid.cols + side - 1) / side;
        m_levels.push_back({side, rows, cols, std::vector<Moments>(rows * cols), {}});
    }
    // Plots within a leaf's size, and small ones that outnumber the cells, tell what the cells' own counts would, at
    // many times the cost. Only those beside a gap must be exact.
    const auto seen = countIf(m_cells, [](double amount) { return amount > 0; });
    const Index small = length(exposure.plots) > seen ? std::max<Index>(2, leaf) : leaf;
    for (const BinnedPlot &plot : exposure.plots) {
        progress.check();
        if (plot.bounds.rows <= small && plot.bounds.cols <= small && !besideAGap(plot.bounds, m_cells))
            for (const auto &[row, col, part] : plot.parts)
                m_outsidePlots(row, col) += part;
        else
            addPlot(plot);
    }
    Level &leaves = m_levels.front();
    forEachRun(leaves.rows, leaf * grid.cols, progress.silent(), [&](Index begin, Index end) {
        for (Index row = begin * leaf; row < std::min(grid.rows, end * leaf); ++row)
            for (Index col = 0; col < grid.cols; ++col)
                if (const double amount = looseExposure(row, col); amount > 0)
                    leaves.nodes[row / leaf * leaves.cols + col / leaf].add(row, col, amount);
    });
    for (std::size_t level = 1; level < m_levels.size(); ++level) {
        progress.check();
        const Level &below = m_levels[level - 1];
        for (Index row = 0; row < below.rows; ++row)
            for (Index col = 0; col < below.cols; ++col)
                m_levels[level].nodes[row / 2 * m_levels[level].cols + col / 2].add(
                    below.nodes[row * below.cols + col]);
    }
}

double ExposurePyramid::looseExposure(Index row, Index col) const
{
    return m_outsidePlots.empty() ? m_cells(row, col) : m_outsidePlots(row, col);
}

ExposurePyramid::Edges ExposurePyramid::edgesAt(const Level &level, Index node)
{
    const Index row = node / level.cols;
    const Index col = node % level.cols;
    const Moments &own = level.nodes[node];
    const auto differs = [&](Index atRow, Index atCol) {
        const bool onGrid = atRow >= 0 && atRow < level.rows && atCol >= 0 && atCol < level.cols;
        return !onGrid || level.nodes[atRow * level.cols + atCol].weight < 0.6 * own.weight;
    };
    const auto offCentre = [&](double sum, Index index) {
        const auto side = static_cast<double>(level.side);
        return std::abs(sum / own.weight - static_cast<double>(index) * side - (side - 1) / 2) > 0.02 * side;
    };
    return {offCentre(own.row, row) || differs(row - 1, col) || differs(row + 1, col),
            offCentre(own.col, col) || differs(row, col - 1) || differs(row, col + 1)};
}

std::vector<Patch> ExposurePyramid::pointsOfLeaf(Index node) const
{
    const Level &leaves = m_levels.front();
    const Index side = leaves.side;
    const Index row = node / leaves.cols;
    const Index col = node % leaves.cols;
    const Edges edges = edgesAt(leaves, node);
    // A leaf of even side has four middle cells. Taking them by turns leaves no bias.
    if (!edges.down && !edges.across && leaves.plots.count(node) == 0)
        return {{{row * side + (side - 1 + col % 2) / 2, col * side + (side - 1 + row % 2) / 2, 1, 1},
                 leaves.nodes[node].weight}};

    // What is known of a gap hangs on the outermost data, so a leaf is sliced along an edge.
    const Index rows = edges.down ? std::min<Index>(side, 2) : 1;
    const Index cols = edges.across ? std::min<Index>(side, 2) : 1;
    std::vector<Moments> slices(rows * cols);
    const Block cells = Block{row * side, col * side, side, side}.intersected(m_cells.grid().whole());
    for (Index down = 0; down < cells.rows; ++down)
        for (Index across = 0; across < cells.cols; ++across)
            slices[rows * down / side * cols + cols * across / side].add(
                cells.row + down, cells.col + across, looseExposure(cells.row + down, cells.col + across));
    std::vector<Patch> points;
    for (const Moments &slice : slices)
        if (slice.weight > 0)
            points.push_back(slice.patch(true));
    return points;
}

void ExposurePyramid::addPlot(const BinnedPlot &plot)
{
    const Block &bounds = plot.bounds;
    const Index size = std::max(bounds.rows, bounds.cols);
    // Up to four by four pieces follow the plot's shape; fewer will do where the kernel is smooth across it.
    const Index pieces = std::min<Index>(4, (size + m_levels.front().side - 1) / m_levels.front().side);
    std::array<Moments, 16> parts;
    Moments whole;
    for (const auto &[row, col, exposure] : plot.parts) {
        parts[(row - bounds.row) * pieces / bounds.rows * 4 + (col - bounds.col) * pieces / bounds.cols].add(row, col,
                                                                                                             exposure);
        whole.add(row, col, exposure);
    }
    const auto fits = [&](const Level &level) { return level.side > size; };
    Level &level = *std::find_if(m_levels.begin(), m_levels.end() - 1, fits);
    const Index node = static_cast<Index>(whole.row / whole.weight) / level.side * level.cols +
                       static_cast<Index>(whole.col / whole.weight) / level.side;
    level.nodes[node].add(whole);
    std::vector<Patch> &patches = level.plots[node].emplace_back();
    for (const Moments &part : parts)
        if (part.weight > 0)
            patches.push_back(part.patch(pieces == 1 && m_pointLeaves));
}

template <class Enter>
void ExposurePyramid::descend(const Block &tile, Index level, Index row, Index col, Enter &enter) const
{
    const Level &layer = m_levels[level];
    const Index node = row * layer.cols + col;
    if (row >= layer.rows || col >= layer.cols || layer.nodes[node].weight <= 0)
        return;
    if (!enter(layer, node, gapBetween(tile, {row * layer.side, col * layer.side, layer.side, layer.side})) ||
        level == 0)
        return;
    for (Index child = 0; child < 4; ++child)
        descend(tile, level - 1, 2 * row + child / 2, 2 * col + child % 2, enter);
}

Summary ExposurePyramid::around(const Block &tile, Index radius) const
{
    Summary summary;
    const auto append = [&](const std::vector<Patch> &patches) {
        const auto near = [&](const Patch &patch) { return gapBetween(tile, patch.block) <= radius; };
        if (std::none_of(patches.begin(), patches.end(), near))
            return;
        summary.patches.insert(summary.patches.end(), patches.begin(), patches.end());
        summary.starts.push_back(length(summary.patches));
    };
    const bool anyPlots = anyOf(m_levels, [](const Level &l) { return !l.plots.empty(); });
    auto enter = [&](const Level &level, Index node, Index gap) {
        // A plot can stick out of the node that holds its centre.
        if (gap > radius + (anyPlots ? level.side : 0))
            return false;
        const bool leaf = level.side == m_levels.front().side;
        const Edges edges = edgesAt(level, node);
        const double ratio = edges.down || edges.across ? m_opening.atEdge : m_opening.inside;
        const bool light = level.nodes[node].weight <= level.leastToSplit;
        if (leaf ? !m_pointLeaves : light || static_cast<double>(gap) >= ratio * static_cast<double>(level.side)) {
            append({level.nodes[node].patch(false)});
            return false;
        }
        if (const auto found = level.plots.find(node); found != level.plots.end())
            std::for_each(found->second.begin(), found->second.end(), append);
        if (leaf)
            for (const Patch &point : pointsOfLeaf(node))
                append({point});
        return true;
    };
    descend(tile, length(m_levels) - 1, 0, 0, enter);
    return summary;
}

bool ExposurePyramid::seenWithin(const Block &tile, Index radius) const
{
    bool seen = false;
    auto enter = [&](const Level &level, Index node, Index gap) {
        if (!seen && gap <= radius)
            seen = level.side == m_levels.front().side || level.plots.count(node) > 0;
        return !seen && gap <= radius;
    };
    descend(tile, length(m_levels) - 1, 0, 0, enter);
    return seen;
}

void ExposurePyramid::keepLightSquaresWhole(const std::function<double(Index)> &least)
{
    for (Level &level : m_levels)
        level.leastToSplit = least(level.side);
}

bool ExposurePyramid::heavyWithin(const Block &tile, Index side, Index radius) const
{
    bool found = false;
    auto enter = [&](const Level &level, Index node, Index gap) {
        const bool heavy = !found && gap <= radius && level.nodes[node].weight > level.leastToSplit;
        found = found || (heavy && level.side <= side);
        return heavy && !found;
    };
    descend(tile, length(m_levels) - 1, 0, 0, enter);
    return found;
}

} // namespace ppkrige
