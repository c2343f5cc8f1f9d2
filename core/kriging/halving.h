#pragma once

#include "../survey/single_raster.h"

// Between a grid and the lattice of every second cell, by B-splines. The lattice has a margin of a node or two.

namespace ppkrige {

/// The row and column that a grid's first cell has in some whole map. Nodes stand on the even cells of that, so that
/// all of its tiles share their lattices.
struct Phase {
    Index row = 0;
    Index col = 0;

    Phase grown(Index margin) const { return {row - margin, col - margin}; }
};

/// They blur by a variance of one cell squared along each axis, and of one and a half. The quintic leaves far less
/// trace of where the nodes stand.
enum class Spline { Cubic, Quintic };

Grid halved(const Grid &grid, Phase phase, Spline spline = Spline::Cubic);
Phase halved(Phase phase);

/// Moves amounts to the nodes, keeping their sum.
Raster halved(const Raster &amounts, Phase phase);
template <class Cells> void halve(const Cells &amounts, Phase phase, Spline spline, Cells &nodes);

enum class Onto { Values, Nothing };

/// The transpose of that: adds a smooth field, given at the nodes, to the cells.
template <class Cells>
void addDoubled(const Cells &nodes, Cells &cells, Phase phase, Spline spline = Spline::Cubic, Onto onto = Onto::Values);

/// Gives `share` of each cell's amount to each neighbour along either axis. What passes the edge is lost.
Raster spreadToNeighbours(const Raster &amounts, double share);

} // namespace ppkrige
