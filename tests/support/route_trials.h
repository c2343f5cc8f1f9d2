#pragma once

#include "core/network/network_map.h"
#include "fixtures.h"

// Simulated surveys where distance is not in a straight line. No truth is drawn from the covariance that is tested.

namespace ppkrige::test {

/// The meander is a channel of 20 km that four walls fold into a square of 4 km. It is sampled in 150 plots, or its
/// points are located on a chequerboard. The streets are a grid, and the rivers a tree, of which a fifth is not
/// searched.
enum class RouteTrial { MeanderPlots, MeanderPoints, Streets, Rivers };

/// Means over the seeds. The intervals are of 90 %.
struct RouteResult {
    /// Root mean square of the logarithm, and the same without the barriers, or for a network of the mean alone.
    double error = 0;
    double errorWithout = 0;
    /// Of the cells or pieces: those that were searched, and the others.
    double seenCovered = 0;
    double unseenCovered = 0;
    /// Of the meander's 25 squares, and of all of it.
    double zonesCovered = 0;
    double totalCovered = 0;
};
RouteResult runRoutes(RouteTrial trial, int seeds);
std::string describe(RouteTrial trial);

} // namespace ppkrige::test
