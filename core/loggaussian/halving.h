#pragma once

#include "../survey/raster.h"

// Between a grid and the lattice of every second cell, by cubic B-splines. The lattice has a margin of one node.

namespace ppkrige {

/// The row and column that a grid's first cell has in some whole map. Nodes stand on the even cells of that, so that
/// all of its tiles share their lattices.
struct Phase {
    Index row = 0;
    Index col = 0;

    Phase grown(Index margin) const { return {row - margin, col - margin}; }
};

Grid halved(const Grid &grid, Phase phase);
Phase halved(Phase phase);

/// Moves amounts to the nodes, keeping their sum. It blurs them by a variance of one cell squared along each axis.
Raster halved(const Raster &amounts, Phase phase);

/// The transpose of that: adds a smooth field, given at the nodes, to the cells.
void addDoubled(const Raster &nodes, Raster &cells, Phase phase);

/// Gives `share` of each cell's amount to each neighbour along either axis. What passes the edge is lost.
Raster spreadToNeighbours(const Raster &amounts, double share);

} // namespace ppkrige
