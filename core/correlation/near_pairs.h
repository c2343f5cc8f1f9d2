#pragma once

#include "../support/progress.h"
#include "../survey/geometry.h"
#include "lag_table.h"

namespace ppkrige {

struct NearPairs {
    /// Ordered pairs of distinct places, each weighing the product of its counts.
    LagTable table;
    /// Ordered pairs of individuals at one place.
    double coincident = 0;
    /// The distinct places, and the sum of the squares of their counts.
    double places = 0;
    double squares = 0;
    /// The weight of the ordered pairs of distinct places, at any distance.
    double distinct = 0;
    bool wholeCounts = true;
    /// The share of the pairs that was visited. The table is scaled up to all of them.
    double sampled = 1;
};

/// How many pairs are worth visiting for this many points: a fixed number each, so that time grows with the points.
double pairBudget(Index points);

/// About how many pairs countNearPairs() would have to visit within `radius`.
double pairsToVisit(const PointPattern &points, double radius);

/// Counts the pairs within `radius` exactly, or those of a random subset of the places if they exceed the budget.
NearPairs countNearPairs(const PointPattern &points, double radius, double longestLag, const Progress &progress);

/// All ordered pairs of distinct places in `rings` rings of one width, by sector.
std::vector<LagTable::Row> countPairsInRings(const PointPattern &points, double width, Index rings,
                                             const Progress &progress);

} // namespace ppkrige
