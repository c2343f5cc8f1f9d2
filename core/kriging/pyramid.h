#pragma once

#include "../survey/observations.h"

#include <unordered_map>

namespace ppkrige {

/// Stands for some surveyed ground by a rectangle with the same centre and spread.
struct Patch {
    Block block;
    double exposure = 0;
};

/// Observations as sums over patches: number k is that of patches[starts[k]] up to patches[starts[k + 1]].
struct Summary {
    std::vector<Patch> patches;
    std::vector<Index> starts{0};

    Index size() const { return length(starts) - 1; }
};

/// A square is split while it is nearer to a tile than this many of its sides.
struct Opening {
    double inside = 1;
    double atEdge = 1;
};

/// The exposure summed over squares of `leaf` cells, then of twice that, and so on up to the whole grid.
class ExposurePyramid {
public:
    /// `pointLeaves` puts each leaf's exposure at its centre. For a kernel that is smooth across a leaf, that is
    /// closer to the truth than the mean over the leaf, which blurs. The exposure must outlive the pyramid.
    ExposurePyramid(const Exposure &exposure, Index leaf, bool pointLeaves, Opening opening, const Progress &progress);

    /// What was observed within `radius` cells of the tile, in squares that grow with the distance from it.
    Summary around(const Block &tile, Index radius) const;
    bool seenWithin(const Block &tile, Index radius) const;

    /// For a very uneven exposure: a square stays whole, however near, unless it holds more than least(side).
    void keepLightSquaresWhole(const std::function<double(Index side)> &least);
    /// Whether a square of this side that holds more than that lies within `radius` cells of the tile.
    bool heavyWithin(const Block &tile, Index side, Index radius) const;

private:
    /// Of the exposure, in cells.
    struct Moments {
        double weight = 0, row = 0, col = 0, rowSquared = 0, colSquared = 0;
        void add(Index atRow, Index atCol, double exposure);
        void add(const Moments &other);
        Patch patch(bool asPoint) const;
    };
    struct Level {
        Index side = 0, rows = 0, cols = 0;
        std::vector<Moments> nodes;
        /// The plots that are too large for the level below, by the node that holds their centre.
        std::unordered_map<Index, std::vector<std::vector<Patch>>> plots;
        double leastToSplit = 0;
    };

    /// Whether the exposure falls away within or beside a node, down the grid and across it.
    struct Edges {
        bool down, across;
    };

    static Edges edgesAt(const Level &level, Index node);
    void addPlot(const BinnedPlot &plot);
    /// The exposure that is in no plot.
    double looseExposure(Index row, Index col) const;
    std::vector<Patch> pointsOfLeaf(Index node) const;
    /// Goes down from the top into each node with any exposure for which enter(level, node, gap) is true.
    template <class Enter> void descend(const Block &tile, Index level, Index row, Index col, Enter &enter) const;

    const Raster &m_cells;
    Raster m_outsidePlots;
    std::vector<Level> m_levels;
    bool m_pointLeaves;
    Opening m_opening;
};

} // namespace ppkrige
