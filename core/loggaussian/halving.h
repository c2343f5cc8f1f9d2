#pragma once

#include "../survey/raster.h"

// Between a grid and the lattice of every second cell, by cubic B-splines. The lattice has a margin of one node.

namespace ppkrige {

Grid halved(const Grid &grid);

/// Moves amounts to the nodes, keeping their sum. It blurs them by a variance of one cell squared along each axis.
Raster halved(const Raster &amounts);

/// The transpose of that: adds a smooth field, given at the nodes, to the cells.
void addDoubled(const Raster &nodes, Raster &cells);

/// Gives `share` of each cell's amount to each neighbour along either axis. What passes the edge is lost.
Raster spreadToNeighbours(const Raster &amounts, double share);

} // namespace ppkrige
