#include "pair_counts.h"

#include <numeric>

namespace ppkrige {

PairPlan planFor(const PointPattern &points, const Window &window, double longestLag)
{
    const Box &bounds = window.bounds();
    const double cells = std::clamp(2 * static_cast<double>(points.size()), square(512), square(4096));
    const double cell = std::max(std::sqrt(bounds.area() / cells), bounds.longerSide() / 30000);
    PairPlan plan{longestLag, LagTable::bins, Grid::over(bounds, cell)};
    // Binning blurs a lag by under half a cell, which is little from eight cells up.
    // Transects in a finite number of directions can follow a narrow window only so far.
    const double transectReach = 40 * window.meanChord();
    for (const double nearCells : {64.0, 32.0, 16.0, 8.0}) {
        if (plan.nearRadius() <= transectReach && pairsToVisit(points, plan.nearRadius()) <= pairBudget(length(points)))
            break;
        plan.firstFarBin = LagTable::binOf(static_cast<float>(square(nearCells * cell / longestLag)));
    }
    return plan;
}

void fillFarLags(LagTable &table, const Raster &binned, const PairPlan &plan, const Progress &progress)
{
    const LagTable far = countFarPairs(binned, plan.firstFarBin, plan.longestLag, progress);
    for (int bin = plan.firstFarBin; bin < LagTable::bins; ++bin)
        table[bin] = far[bin];
}

NearPairs countPairs(const PointPattern &points, const PairPlan &plan, const Progress &progress)
{
    NearPairs pairs = countNearPairs(points, plan.nearRadius(), plan.longestLag, progress.part(0, 0.7));
    if (plan.hasFarLags()) {
        Raster binned(plan.farGrid);
        for (const CountedPoint &point : points)
            binned[plan.farGrid.cellAt(point)] += point.count;
        fillFarLags(pairs.table, binned, plan, progress.part(0.7, 1));
    }
    return pairs;
}

double correctedRatio(const LagTable::Row &observed, const LagTable::Row &overlap)
{
    const double total = std::accumulate(overlap.begin(), overlap.end(), 0.0);
    const double floor = 0.5 * total / LagTable::sectors;
    double above = 0;
    double below = 0;
    for (int sector = 0; sector < LagTable::sectors; ++sector) {
        const double weight = 1 / std::max(overlap[sector], floor);
        above += weight * observed[sector];
        below += weight * overlap[sector];
    }
    return above / below;
}

} // namespace ppkrige
