#pragma once

#include "barriers.h"
#include "edge_index.h"
#include "observations.h"
#include "spots.h"

#include <cstdint>
#include <mutex>

namespace ppkrige {

class Routes;
struct Graph;

/// The cells of a grid among barriers. A cell that one cuts stands for the water nearest its centre. The rest of its
/// ground is owned by the neighbours that it is joined to, so a spit thinner than a cell still separates.
class BarrierGrid {
public:
    BarrierGrid(std::shared_ptr<const EdgeIndex> edges, const Window &land, const Grid &grid, const Progress &progress);

    const Grid &grid() const { return m_grid; }
    bool isCut(Index cell) const { return m_firstOwners[cell] >= 0; }
    bool isDry(Index cell) const { return m_wetSpots[cell] == 0; }
    /// A place in the water that a cell stands for.
    Point anchorOf(Index cell) const;
    Index ownerOf(const Point &point) const;

    /// A share of what a shape has in a cut cell, and the cell that owns it.
    struct Share {
        Index cell, owner;
        double share;
    };
    /// For each cut cell in which the amounts, on a block of the grid, are above zero. The largest share comes first.
    std::vector<Share> sharesOf(const Window &shape, const Raster &amounts) const;
    /// Moves those shares to their owners, on a block that has room for them.
    Raster settled(const Window &shape, const Raster &amounts) const;
    /// The settled area of a plot on the grid. All of it was searched, so what the barriers put on land goes to the
    /// rest. A round one was searched from its centre, and so lies wholly on that side.
    Raster areaOfPlot(const Window &shape) const;
    /// Of a smooth surface on these cells: its values at the centres of other cells, each from its own side.
    Raster resampled(const Raster &surface, const Grid &grid) const;

    /// The cells and the ways between them. They are worked out when first asked for.
    std::shared_ptr<const Routes> routes(const Progress &progress = {}) const;

private:
    template <class Visit> void forEachNeighbour(Index spot, const Visit &visit) const;
    Index ownerOfSpot(Index spot) const;
    void setOwner(Index spot, Index owner);
    bool isJoined(Index spot) const;

    void cutLinks(const Progress &progress);
    void claimCell(Index cell, const Spots::Inside &isLand);
    /// Gives each of these spots the owner of a neighbour, in waves, and leaves those that it does not reach.
    void handOn(std::vector<Index> &spots, bool byWater);
    Graph graph(const Progress &progress) const;

    std::shared_ptr<const EdgeIndex> m_edges;
    Grid m_grid;
    Spots m_spots;
    /// For each spot, whether it is cut off from the next to the right and below, and joined by water to its owner.
    std::vector<std::uint8_t> m_flags;
    /// For each cut cell, where the owners of its spots start.
    std::vector<Index> m_firstOwners;
    std::vector<Index> m_owners;
    std::vector<int> m_wetSpots;

    mutable std::mutex m_mutex;
    mutable std::shared_ptr<const Routes> m_routes;
};

/// Null if there are no barriers, or none crosses the grid.
std::shared_ptr<const BarrierGrid> barriersOn(const Grid &grid, const Barriers *barriers,
                                              const Progress &progress = {});
/// The same for their routes.
std::shared_ptr<const Routes> routesOn(const Grid &grid, const Barriers *barriers, const Progress &progress = {});

/// As bin(), or to keep the plots apart binSamples(), with all that was searched and found settled on its own side.
/// The barriers may be null.
Observations binAmong(const Barriers *barriers, const Survey &survey, const Grid &grid, const Raster &weight,
                      bool keepsPlotsApart, const Progress &progress);

} // namespace ppkrige
