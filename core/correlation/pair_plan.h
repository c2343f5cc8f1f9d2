#pragma once

#include "../survey/raster.h"
#include "../survey/window.h"
#include "near_pairs.h"

namespace ppkrige {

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

} // namespace ppkrige
