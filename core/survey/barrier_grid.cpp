#include "barrier_grid.h"

#include "../support/ranges.h"
#include "routes/routes.h"

namespace ppkrige {
namespace {

enum SpotFlag : std::uint8_t { CutRight = 1, CutBelow = 2, Joined = 4 };

/// From whole numbers, so that ways which are equally long tie, and open ground is the same everywhere.
double lengthOfStep(Index down, Index across) { return std::sqrt(static_cast<double>(down * down + across * across)); }

} // namespace

/// Calls visit(neighbour, whether the link to it is open).
template <class Visit> void BarrierGrid::forEachNeighbour(Index spot, const Visit &visit) const
{
    const Index cols = m_spots.lattice().cols;
    if (spot % cols > 0)
        visit(spot - 1, (m_flags[spot - 1] & CutRight) == 0);
    if (spot % cols + 1 < cols)
        visit(spot + 1, (m_flags[spot] & CutRight) == 0);
    if (spot >= cols)
        visit(spot - cols, (m_flags[spot - cols] & CutBelow) == 0);
    if (spot + cols < length(m_flags))
        visit(spot + cols, (m_flags[spot] & CutBelow) == 0);
}

BarrierGrid::BarrierGrid(std::shared_ptr<const EdgeIndex> edges, const Window &land, const Grid &grid,
                         const Progress &progress)
    : m_edges(std::move(edges)), m_grid(grid), m_spots(grid), m_flags(m_spots.lattice().size()),
      m_firstOwners(grid.size(), -1), m_wetSpots(grid.size())
{
    cutLinks(progress);
    const Spots::Inside isLand(m_spots, land);
    std::vector<Index> strays;
    for (Index cell = 0; cell < grid.size(); ++cell) {
        if (!isCut(cell)) {
            m_wetSpots[cell] = isLand(m_spots.inCell(cell, 0)) ? 0 : Spots::perCell;
            continue;
        }
        progress.check();
        claimCell(cell, isLand);
        for (Index k = 0; k < Spots::perCell; ++k)
            if (const Index spot = m_spots.inCell(cell, k); !isJoined(spot))
                strays.push_back(spot);
    }
    handOn(strays, true);
    // The shore, and pools that are too small for a cell, go with the nearest water.
    handOn(strays, false);
    for (const Index spot : strays)
        setOwner(spot, m_spots.cellOf(spot));
}

void BarrierGrid::cutLinks(const Progress &progress)
{
    const auto cut = [&](Index spot, Index next) {
        m_flags[spot] |= next == spot + 1 ? CutRight : CutBelow;
        for (const Index cell : {m_spots.cellOf(spot), m_spots.cellOf(next)})
            if (!isCut(cell)) {
                m_firstOwners[cell] = length(m_owners);
                m_owners.resize(m_owners.size() + Spots::perCell, -1);
            }
    };
    const Box whole = m_grid.bounds();
    const Box inner = whole.grown(-m_grid.cell);
    for (const EdgeIndex::Edge &edge : m_edges->touching(whole.grown(m_grid.cell))) {
        progress.check();
        m_spots.forEachCut(edge.from, edge.to, cut);
        // The last cells stick out of the ground, and must not open a way round a barrier that reaches its edge.
        for (const Point &end : {edge.from, edge.to})
            if (whole.contains(end) && !inner.contains(end))
                m_spots.forEachCut(end,
                                   {end.x < inner.left    ? whole.left
                                    : end.x > inner.right ? whole.right
                                                          : end.x,
                                    end.y < inner.bottom ? whole.bottom
                                    : end.y > inner.top  ? whole.top
                                                         : end.y},
                                   cut);
    }
}

void BarrierGrid::claimCell(Index cell, const Spots::Inside &isLand)
{
    std::vector<Index> open;
    const auto claim = [&](Index spot) {
        setOwner(spot, cell);
        m_flags[spot] |= Joined;
        ++m_wetSpots[cell];
        open.push_back(spot);
    };
    for (Index k = 0; k < Spots::perCell && open.empty(); ++k)
        if (!isLand(m_spots.inCell(cell, k)))
            claim(m_spots.inCell(cell, k));
    for (std::size_t done = 0; done < open.size();)
        forEachNeighbour(open[done++], [&](Index next, bool isOpen) {
            if (isOpen && m_spots.cellOf(next) == cell && !isJoined(next))
                claim(next);
        });
}

void BarrierGrid::handOn(std::vector<Index> &spots, bool byWater)
{
    std::vector<std::pair<Index, Index>> wave;
    for (std::vector<Index> front = spots; !front.empty(); wave.clear()) {
        for (const Index spot : front)
            forEachNeighbour(spot, [&](Index next, bool isOpen) {
                if (const Index owner = ownerOfSpot(next); owner >= 0 && !isDry(owner) && (isOpen || !byWater))
                    wave.emplace_back(spot, owner);
            });
        front.clear();
        for (const auto &[spot, owner] : wave) {
            if (ownerOfSpot(spot) >= 0)
                continue;
            setOwner(spot, owner);
            m_flags[spot] |= byWater ? Joined : 0;
            m_wetSpots[owner] += byWater ? 1 : 0;
            forEachNeighbour(spot, [&](Index next, bool /*isOpen*/) {
                if (ownerOfSpot(next) < 0)
                    front.push_back(next);
            });
        }
    }
    eraseIf(spots, [&](Index spot) { return ownerOfSpot(spot) >= 0; });
}

Index BarrierGrid::ownerOfSpot(Index spot) const
{
    const Index cell = m_spots.cellOf(spot);
    return isCut(cell) ? m_owners[m_firstOwners[cell] + m_spots.placeInCell(spot)] : cell;
}

void BarrierGrid::setOwner(Index spot, Index owner)
{
    m_owners[m_firstOwners[m_spots.cellOf(spot)] + m_spots.placeInCell(spot)] = owner;
}

bool BarrierGrid::isJoined(Index spot) const
{
    const Index cell = m_spots.cellOf(spot);
    return isCut(cell) ? (m_flags[spot] & Joined) != 0 : !isDry(cell);
}

Graph BarrierGrid::graph(const Progress &progress) const
{
    const Index cells = m_grid.size();
    const Index cols = m_grid.cols;
    std::vector<Eigen::Triplet<double>> pairs;
    for (Index cell = 0; cell < cells; ++cell) {
        const auto meet = [&](Index one, Index other) {
            pairs.emplace_back(one, other);
            pairs.emplace_back(other, one);
        };
        if (!isCut(cell) && !isDry(cell))
            for (const Index next : {cell % cols + 1 < cols ? cell + 1 : cells, cell + cols})
                if (next < cells && !isCut(next))
                    meet(cell, next);
        for (Index k = 0; isCut(cell) && k < Spots::perCell; ++k)
            if (const Index spot = m_spots.inCell(cell, k); isJoined(spot))
                forEachNeighbour(spot, [&](Index next, bool isOpen) {
                    if (isOpen && isJoined(next) && ownerOfSpot(next) != ownerOfSpot(spot))
                        meet(ownerOfSpot(spot), ownerOfSpot(next));
                });
    }
    SparseRows meeting(cells, cells);
    meeting.setFromTriplets(pairs.begin(), pairs.end());

    // With the diagonals, a way is longest against the straight line at 22.5 degrees.
    Graph graph{{}, Eigen::VectorXd(cells), SparseRows(cells, cells), m_grid.cell, 2, 1 / std::cos(pi / 8)};
    graph.links.reserve(2 * meeting.nonZeros());
    std::vector<Index> near;
    for (Index cell = 0; cell < cells; ++cell, near.clear()) {
        progress.check();
        graph.places.push_back(Grid{0, 0, m_grid.cell, m_grid.rows, cols}.centre(cell));
        graph.sizes[cell] = m_wetSpots[cell] * m_spots.lattice().cellArea();
        int &doublings = graph.doublings.emplace_back();
        while (doublings < 29 && (cell / cols) % (2 << doublings) == 0 && (cell % cols) % (2 << doublings) == 0)
            ++doublings;
        for (SparseRows::InnerIterator next(meeting, cell); next; ++next) {
            near.push_back(next.col());
            for (SparseRows::InnerIterator beyond(meeting, next.col()); beyond; ++beyond)
                if (std::abs(beyond.col() / cols - cell / cols) == 1 &&
                    std::abs(beyond.col() % cols - cell % cols) == 1)
                    near.push_back(beyond.col());
        }
        std::sort(near.begin(), near.end());
        near.erase(std::unique(near.begin(), near.end()), near.end());
        graph.links.startVec(cell);
        for (const Index other : near)
            graph.links.insertBack(cell, other) =
                m_grid.cell * lengthOfStep(other / cols - cell / cols, other % cols - cell % cols);
    }
    graph.links.finalize();
    return graph;
}

std::shared_ptr<const Routes> BarrierGrid::routes(const Progress &progress) const
{
    const std::lock_guard lock(m_mutex);
    if (!m_routes)
        m_routes = std::make_shared<Routes>(graph(progress), progress);
    return m_routes;
}

std::shared_ptr<const BarrierGrid> barriersOn(const Grid &grid, const Barriers *barriers, const Progress &progress)
{
    return barriers ? barriers->on(grid, progress) : nullptr;
}

std::shared_ptr<const Routes> routesOn(const Grid &grid, const Barriers *barriers, const Progress &progress)
{
    const std::shared_ptr<const BarrierGrid> cells = barriersOn(grid, barriers, progress);
    return cells ? cells->routes(progress) : nullptr;
}

} // namespace ppkrige
