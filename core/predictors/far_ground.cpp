#include "far_ground.h"

#include "../kriging/convolution.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../trend/trend_error.h"

namespace ppkrige {

FarGround::FarGround(const Survey &survey, const Trend &trend, const Window &beyond, const Raster &rest,
                     const ModelPtr &model, double finestCell, const Progress &progress)
    : onEffects(trend.effectCount())
{
    const Grid grid = gridOfAbout(2e4, beyond.bounds().joined(rest.empty() ? Box() : rest.grid().bounds()), finestCell);
    const Ground ground(survey, trend, grid, progress);
    Raster distant = coverage(beyond, grid, progress);
    distant.assign([&](Index cell) { return distant[cell] * ground.trendOrMeanAt(cell); });
    weight = distant.sum();
    for (Index effect = 0; effect < length(onEffects); ++effect)
        onEffects[effect] = dot(distant, knownColumn(trend, effect, ground.covariates));

    Raster both = distant;
    for (Index row = 0; row < rest.rows(); ++row)
        for (Index col = 0; col < rest.cols(); ++col) {
            const Point centre = rest.grid().centre(row, col);
            both[grid.cellAt(centre)] += 2 * rest(row, col);
        }
    variance = dot(both, convolve(Prior{model}.signalKernelFor(grid, progress), distant, progress));
}

} // namespace ppkrige
