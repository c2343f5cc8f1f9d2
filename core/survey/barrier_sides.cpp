#include "barrier_grid.h"

#include "../support/ranges.h"
#include "coverage.h"
#include "edges.h"
#include "routes/routes.h"

#include <array>
#include <map>

// Which side of the barriers points and shapes are on.

namespace ppkrige {
namespace {

/// The share of a straight way that lies before the first of the edges.
double clearShare(const Point &from, const Point &to, const std::vector<EdgeIndex::Edge> &edges)
{
    double clear = 1;
    for (const EdgeIndex::Edge &edge : edges) {
        const double before = sideOfEdge(from, edge.from, edge.to);
        const double after = sideOfEdge(to, edge.from, edge.to);
        if (before * after < 0 && sideOfEdge(edge.from, from, to) * sideOfEdge(edge.to, from, to) <= 0)
            clear = std::min(clear, before / (before - after));
    }
    return clear;
}

/// Nearest first.
std::vector<Index> spotsAround(const Point &point, Index steps, const Grid &lattice)
{
    const Block block =
        Block{lattice.rowOf(point.y), lattice.colOf(point.x), 1, 1}.grown(steps).intersected(lattice.whole());
    std::vector<std::pair<double, Index>> spots;
    for (Index k = 0; k < block.rows * block.cols; ++k)
        spots.emplace_back(squaredDistance(point, lattice.centre(lattice.cellOf(block, k))), lattice.cellOf(block, k));
    std::sort(spots.begin(), spots.end());
    return mapped(spots, [](const auto &spot) { return spot.second; });
}

bool isRound(const Window &shape)
{
    return shape.rings().size() == 1 && 4 * pi * shape.area() > 0.97 * square(shape.perimeter());
}

Window inSightOfCentre(const Window &disc, const EdgeIndex &barriers)
{
    const Point centre = disc.bounds().centre();
    const std::vector<EdgeIndex::Edge> edges = barriers.touching(disc.bounds());
    const auto lastInSight = [&](const Point &rim) {
        return pointAlong(centre, rim, 0.999 * clearShare(centre, rim, edges));
    };
    return Window({{mapped(disc.rings().front(), lastInSight), {}}});
}

} // namespace

Point BarrierGrid::anchorOf(Index cell) const
{
    for (Index k = 0; isCut(cell) && k < Spots::perCell; ++k)
        if (const Index spot = m_spots.inCell(cell, k); isJoined(spot))
            return m_spots.lattice().centre(spot);
    return m_grid.centre(cell);
}

Index BarrierGrid::ownerOf(const Point &point) const
{
    if (const Index cell = m_grid.cellAt(point); !isCut(cell))
        return cell;
    constexpr Index steps = 2;
    const Grid &lattice = m_spots.lattice();
    const std::vector<Index> spots = spotsAround(point, steps, lattice);
    for (const Index spot : spots)
        if (const Point place = lattice.centre(spot);
            isJoined(spot) && clearShare(point, place, m_edges->touching(boundsOf(std::array{point, place}))) == 1)
            return ownerOfSpot(spot);
    return ownerOfSpot(spots.front());
}

std::vector<BarrierGrid::Share> BarrierGrid::sharesOf(const Window &shape, const Raster &amounts) const
{
    const Block block = m_grid.blockOf(amounts.grid());
    const Spots::Inside isInside(m_spots, shape);
    // A sliver of the shape may hold no spot, and then goes with the nearest that it has beyond the cell.
    const auto ownerOfSliver = [&](Index cell) {
        for (const Index spot : spotsAround(m_grid.centre(cell), Spots::perSide, m_spots.lattice()))
            if (isInside(spot))
                return ownerOfSpot(spot);
        return ownerOf(
            shape.bounds().intersected(m_grid.part({cell / m_grid.cols, cell % m_grid.cols, 1, 1}).bounds()).centre());
    };
    std::vector<Share> shares;
    for (Index inBlock = 0; inBlock < amounts.size(); ++inBlock) {
        const Index cell = m_grid.cellOf(block, inBlock);
        if (!(amounts[inBlock] > 0) || !isCut(cell))
            continue;
        std::map<Index, double> spots;
        for (Index k = 0; k < Spots::perCell; ++k)
            if (const Index spot = m_spots.inCell(cell, k); isInside(spot))
                ++spots[ownerOfSpot(spot)];
        if (spots.empty())
            spots[ownerOfSliver(cell)] = 1;
        const double all = sumOf(spots, [](const auto &owned) { return owned.second; });
        for (const auto &[owner, count] : spots)
            shares.push_back({cell, owner, count / all});
        std::stable_sort(shares.end() - length(spots), shares.end(),
                         [](const Share &one, const Share &other) { return one.share > other.share; });
    }
    return shares;
}

Raster BarrierGrid::settled(const Window &shape, const Raster &amounts) const
{
    if (amounts.empty())
        return amounts;
    const std::vector<Share> shares = sharesOf(shape, amounts);
    const Block given = m_grid.blockOf(amounts.grid());
    Block block = given;
    for (const Share &share : shares)
        block = block.joined({share.owner / m_grid.cols, share.owner % m_grid.cols, 1, 1});
    const Raster before = amounts.part({block.row - given.row, block.col - given.col, block.rows, block.cols});
    const auto inBlock = [&](Index cell) {
        return (cell / m_grid.cols - block.row) * block.cols + cell % m_grid.cols - block.col;
    };
    Raster after = before;
    for (const Share &share : shares)
        after[inBlock(share.cell)] = 0;
    for (const auto &[cell, owner, share] : shares)
        after[inBlock(owner)] += share * before[inBlock(cell)];
    return after;
}

Raster BarrierGrid::areaOfPlot(const Window &shape) const
{
    const Grid cells = m_grid.part(m_grid.covering(shape.bounds()).intersected(m_grid.whole()));
    if (!m_edges->touches(shape.bounds()))
        return settled(shape, coverage(shape, cells));
    const Window searched = isRound(shape) ? inSightOfCentre(shape, *m_edges) : shape;
    Raster area = settled(searched, coverage(searched, cells));
    const Block block = m_grid.blockOf(area.grid());
    const Raster wet =
        Raster::of(area.grid(), [&](Index cell) { return isDry(m_grid.cellOf(block, cell)) ? 0 : area[cell]; });
    const double inWater = wet.sum();
    if (inWater > 0)
        area.assign([&, factor = shape.area() / inWater](Index cell) { return factor * wet[cell]; });
    return area;
}

/// By quadratic B-splines, over the owner and the cells that are linked to it.
Raster BarrierGrid::resampled(const Raster &surface, const Grid &grid) const
{
    const std::shared_ptr<const Routes> ways = routes();
    const auto spline = [&](double offset) {
        const double steps = std::abs(offset) / m_grid.cell;
        return steps < 0.5 ? 0.75 - square(steps) : square(std::max(0.0, 1.5 - steps)) / 2;
    };
    return Raster::of(grid, [&](Index cell) {
        const Point place = grid.centre(cell);
        const Index owner = ownerOf(place);
        double weights = 1e-3;
        double sum = weights * surface[owner];
        const auto add = [&](Index near) {
            const Point centre = m_grid.centre(near);
            const double weight = spline(centre.x - place.x) * spline(centre.y - place.y);
            weights += weight;
            sum += weight * surface[near];
        };
        add(owner);
        for (SparseRows::InnerIterator link(ways->graph().links, owner); link; ++link)
            add(link.col());
        return sum / weights;
    });
}

} // namespace ppkrige
