#include "ratio_map.h"

#include "../predictors/work_area.h"
#include "../support/clamped_exp.h"
#include "../support/errors.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../trend/design.h"
#include "ratio_kriging.h"

#include <cmath>

namespace ppkrige {
namespace {

Grid gridFor(const RatioModel &model, const Window &region, const RatioOptions &options)
{
    double detail = 3 * model.grid.cell;
    for (const Covariate &covariate : model.covariates)
        detail = std::min(detail, 3 * covariate.field->resolution());
    const Grid grid = Grid::over(region.bounds(), options.cellSize > 0 ? options.cellSize
                                                                       : automaticCellSize(region.bounds(), detail, 0));
    requireAffordable(grid, 100 + 8 * static_cast<double>(model.trend.effectCount() + length(model.covariates)),
                      options.memory);
    return grid;
}

RatioMap limitsOf(const Raster &logarithm, const Raster &deviation, const RatioOptions &options)
{
    const double score = normalQuantile((1 + options.confidence) / 2);
    const auto each = [&](auto value) {
        return Raster::of(logarithm.grid(),
                          [&](Index cell) { return std::isnan(logarithm[cell]) ? noData : value(cell); });
    };
    const auto excess = [&, bar = std::log(options.threshold)](Index cell) {
        return (logarithm[cell] - bar) / deviation[cell];
    };
    return {each([&](Index cell) { return clampedExp(logarithm[cell]); }),
            each([&](Index cell) { return clampedExp(logarithm[cell] - score * deviation[cell]); }),
            each([&](Index cell) { return clampedExp(logarithm[cell] + score * deviation[cell]); }),
            each([&](Index cell) { return normalProbability(excess(cell)); }),
            each([&](Index cell) { return excess(cell) - score; }),
            each([&](Index cell) { return -excess(cell) - score; })};
}

} // namespace

RatioMap mapRatio(const RatioModel &model, const Window &region, const RatioOptions &options, const Progress &progress)
{
    progress.begin(text("Mapping the ratio"));
    const Interval overall = model.interval(options.confidence);
    if (!(options.threshold > 0))
        throw InputError(text("The threshold is {}, but is a ratio, and must be above zero. One is no difference.",
                              options.threshold));
    const Grid grid = gridFor(model, region, options);
    RatioKriging kriging(model, grid, options.finestScale, progress.part(0, 0.5));
    const Raster &kriged = kriging.logarithm();
    Raster logarithm = model.varies() ? kriged : Raster(grid);
    Raster deviation = kriging.variance(progress.part(0.5, 1));

    const double level = options.relative ? 0 : std::log(options.per * model.overall);
    const double levelDeviation =
        options.relative ? 0
                         : std::log(overall.upper / overall.lower) / (2 * normalQuantile((1 + options.confidence) / 2));
    const Raster area = coverage(region, grid, progress.silent());
    deviation.assign([&](Index cell) {
        return std::sqrt(deviation[cell] + square(kriged[cell] - logarithm[cell]) + square(levelDeviation) + 1e-12);
    });
    logarithm.assign(
        [&](Index cell) { return area[cell] > 0 && !std::isnan(deviation[cell]) ? logarithm[cell] + level : noData; });
    if (model.varies())
        warnOfUnsurveyedClasses(model.trend, kriging.samples(), logarithm, progress);
    return limitsOf(logarithm, deviation, options);
}

} // namespace ppkrige
