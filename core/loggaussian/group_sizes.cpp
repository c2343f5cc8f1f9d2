#include "field_fit.h"

#include "../support/ranges.h"
#include "../survey/barrier_grid.h"
#include "../survey/neighbours.h"
#include "../tuning.h"

#include <cmath>

namespace ppkrige {
namespace {

/// From the differences between neighbours, which a smooth change in size does not inflate.
double noiseOfSizes(const PointPattern &places, const Progress &progress)
{
    const NeighbourIndex index({places.begin(), places.end()}, progress.silent());
    return sumOverRuns(length(places), [&](Index begin, Index end) {
        progress.check();
        double sum = 0;
        for (Index k = begin; k < end; ++k)
            sum += square(places[k].count - places[index.nearest(places[k], 2).back().index].count) / 2;
        return sum;
    });
}

} // namespace

Observations observeSizes(const PointPattern &places, const GroupSizes &sizes, const Grid &grid,
                          const Barriers *barriers)
{
    const std::shared_ptr<const BarrierGrid> sides = barriersOn(grid, barriers);
    Observations observations{Raster(grid), {Raster(grid), {}}, {}};
    const Box reach = grid.bounds().grown(1e-3 * grid.cell);
    for (const CountedPoint &place : places) {
        if (!reach.contains(place))
            continue;
        const Index cell = sides ? sides->ownerOf(place) : grid.cellAt(place);
        observations.counts[cell] += std::max(0.0, place.count - sizes.least) / sizes.dispersion;
        observations.exposure.cells[cell] += (sizes.mean - sizes.least) / sizes.dispersion;
    }
    return observations;
}

GroupSizes fitGroupSizes(const PointPattern &places, double widestScale, const Progress &progress)
{
    const auto count = static_cast<double>(places.size());
    const bool whole = allOf(
        places, [](const CountedPoint &place) { return place.count >= 1 && place.count == std::round(place.count); });
    GroupSizes sizes{totalCount(places) / count, whole ? 1.0 : 0.0, 1, {}};
    const double rest = (sizes.mean - sizes.least) * count;
    const bool alike = allOf(places, [&](const CountedPoint &place) { return place.count == places.front().count; });
    if (count < tuning::fewestToVary || rest <= 0 || alike)
        return sizes;
    // Sizes that neighbours share exactly are still taken to be known no better than to a tenth.
    sizes.dispersion = std::max(noiseOfSizes(places, progress) / rest, tuning::leastSizeNoise * rest / count);
    if (rest / sizes.dispersion < tuning::fewestToVary)
        return sizes;

    const Box bounds = boundsOf(places);
    FieldFitting fitting;
    fitting.finestScale =
        std::max(bounds.longerSide() / tuning::sizeScalesAcross, 2 * std::sqrt(bounds.area() / count));
    fitting.widestScale = widestScale;
    const Grid grid = Grid::over(bounds.grown(fitting.finestScale / 8), fitting.finestScale / 2);
    if (fitting.finestScale <= widestScale)
        sizes.field =
            fitField(ObservationOperator(observeSizes(places, sizes, grid)), fitting, progress).value_or(LatentField());
    return sizes;
}

} // namespace ppkrige
