#pragma once

#include "../support/progress.h"
#include "../survey/geometry.h"
#include "../survey/raster.h"
#include "../survey/window.h"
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

/// Sums of value * value over ordered pairs of cells, by FFT, for the bins from `firstBin` up.
/// Each lag of the lattice is spread over the width of a cell, so that no bin falls between lags.
LagTable countFarPairs(const Raster &values, int firstBin, double longestLag, const Progress &progress);

/// The same sums by distance alone, in whole cells from zero to `longestLag`.
std::vector<double> radialAutocorrelation(const Raster &values, double longestLag, const Progress &progress);

/// The integral of |W ∩ (W + lag)| over each bin below `endBin`: the pairs that a unit intensity would give.
///
/// It comes from the chords that parallel lines cut from the polygons, and is exact along each line. Unlike a
/// raster, that sees plots of any size at any lag.
LagTable windowOverlap(const Window &window, int endBin, double longestLag, const Progress &progress);

/// Where exact counting hands over to the FFT of binned points.
struct PairPlan {
    double longestLag = 0;
    int firstFarBin = LagTable::bins;
    Grid farGrid;

    bool hasFarLags() const { return firstFarBin < LagTable::bins; }
    double nearRadius() const { return LagTable::lowerEdge(firstFarBin) * longestLag; }
};

PairPlan planFor(const PointPattern &points, const Window &window, double longestLag);

/// Puts the far lags of `binned` in place of what the table has there.
void fillFarLags(LagTable &table, const Raster &binned, const PairPlan &plan, const Progress &progress);

NearPairs countPairs(const PointPattern &points, const PairPlan &plan, const Progress &progress);

/// The translation correction weighs each direction by the inverse of its overlap. Directions with little overlap
/// would give a few pairs enormous weights, so they share one weight instead.
double correctedRatio(const LagTable::Row &observed, const LagTable::Row &overlap);

/// Measures Lag::crowding for points. It changes slowly with distance, so a coarse grid shows it.
class Crowding {
public:
    /// `weight`, unless empty, is effort times trend.
    Crowding(const Window &window, const Raster &weight, double longestLag, const Progress &progress);

    /// As a function of distance.
    std::function<double(double)> of(const PointPattern &points, const Progress &progress) const;

private:
    /// Each cell's share of the exposure.
    Raster m_shares;
    double m_longestLag;
    /// Of those shares, by ring.
    std::vector<double> m_pairs;
    /// The weight as a share of its mean over the exposure; empty without one.
    Raster m_weight;
};

} // namespace ppkrige
