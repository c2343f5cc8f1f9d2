#include "intensity_map.h"

#include "../mesh/optimal_mesh.h"
#include "../predictors/predictor.h"
#include "../predictors/work_area.h"
#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../survey/barrier_grid.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../trend/design.h"
#include "extrapolation.h"
#include "map_model.h"
#include "threshold.h"

#include <cmath>

namespace ppkrige {
namespace {

double chooseCellSize(const Survey &survey, const SurveyModel &fitted, const Window &region, const MapOptions &options,
                      const Progress &progress)
{
    if (options.cellSize != 0)
        return options.cellSize;
    if (options.method == Method::Interpolator) {
        if (options.extent)
            throw InputError(text(
                "A tile of count over area ({Method::Interpolator}) needs a cell size, or each tile would choose its "
                "own. Take it from the optimal mesh of the whole survey."));
        return optimalMesh(survey, {}, progress).cellSize;
    }
    return automaticCellSize(survey, fitted, options.bounds.value_or(region.bounds()), options.finestScale);
}

Prediction interpolated(const Survey &survey, const SurveyModel &fitted, const Grid &grid, const MapOptions &options,
                        const Progress &progress)
{
    Ground ground(survey, fitted.trend, grid, progress);
    const Observations seen = bin(survey, grid, ground.weight(), progress);
    const auto overExposure = [&](auto amount, double plus) {
        return Raster::of(grid, [&](Index cell) {
            return seen.exposure.cells[cell] > 0 ? amount(cell) / seen.exposure.cells[cell] + plus : noData;
        });
    };
    const auto noise = [&](Index) { return fitted.dispersion * fitted.intensity; };
    IntensityMap map{overExposure([&](Index cell) { return seen.counts[cell]; }, 0), {}, {}, {}, fitted.intensity};
    if (options.wantError)
        map.error = overExposure(noise, 0);
    if (options.wantVariance) {
        requireValidAt(*fitted.model,
                       fitted.prior().groupIntensity() * seen.exposure.cells.largest() / grid.cellArea());
        const double atZero = Kernel(*fitted.model, fitted.covariance, grid.cell, 1, 1).atZero();
        map.variance = overExposure(noise, square(fitted.intensity) * atZero);
        if (*std::min_element(map.variance.begin(), map.variance.end()) < 0)
            throw InputError(
                text("Taking g at cell centres ({Covariance::CellCentre}) gives a negative variance on cells this "
                     "coarse. Use the cell average."));
    }
    CellDistributions distributions;
    if (options.needsLaws())
        distributions = {CellDistributions::Shape::Count, map.intensity,
                         overExposure([&](Index) { return fitted.dispersion; }, 0)};
    return {std::move(map), std::move(ground.covariates), std::move(ground.trend), std::move(distributions)};
}

/// The factor joins the trend, by which all is multiplied in the end.
void convert(Prediction &prediction, Conversion conversion)
{
    IntensityMap &map = prediction.map;
    const Raster &variance = conversion.relativeVariance;
    map.error.assign([&](Index cell) { return map.error[cell] + square(map.intensity[cell]) * variance[cell]; });
    prediction.distributions.widen(variance);
    if (!prediction.trend.empty())
        conversion.factor.assign([&](Index cell) { return conversion.factor[cell] * prediction.trend[cell]; });
    prediction.trend = std::move(conversion.factor);
}

/// A cell that a barrier cuts shows the side that has most of the region there. Land is no part of the region.
void keepToOwnSide(Prediction &prediction, const BarrierGrid &barriers, const Window &region, Raster &area)
{
    const std::vector<BarrierGrid::Share> shares = barriers.sharesOf(region, area);
    for (Raster *values : {&prediction.map.intensity, &prediction.map.error, &prediction.distributions.centre,
                           &prediction.distributions.spread}) {
        const Raster own = *values;
        for (auto share = shares.rbegin(); share != shares.rend() && !own.empty(); ++share)
            (*values)[share->cell] = own[share->owner];
    }
    area.assign([&](Index cell) { return barriers.isDry(cell) && !barriers.isCut(cell) ? 0 : area[cell]; });
}

/// Multiplies by the trend, and leaves no data outside the region.
void finish(Prediction &prediction, const SurveyModel &fitted, const Raster &area, const MapOptions &options)
{
    IntensityMap &map = prediction.map;
    const Raster &trend = prediction.trend;
    const auto factor = [&](Index cell) { return area[cell] <= 0 ? noData : trend.empty() ? 1 : trend[cell]; };
    map.intensity.assign([&](Index cell) { return factor(cell) * map.intensity[cell]; });
    map.error.assign([&](Index cell) { return factor(cell) * std::sqrt(map.error[cell]); });
    map.variance.assign([&](Index cell) { return square(factor(cell)) * map.variance[cell]; });
    const auto onMap = [&](auto value) {
        return Raster::of(area.grid(),
                          [&](Index cell) { return std::isnan(map.intensity[cell]) ? noData : value(cell); });
    };
    if (options.wantTrend)
        map.trend = Raster::of(area.grid(), [&](Index cell) { return factor(cell) * fitted.intensity; });
    const auto limit = [&](double score) {
        return onMap([&](Index cell) {
            const double value = factor(cell) * prediction.distributions.quantile(cell, score);
            return options.clamp ? std::max(0.0, value) : value;
        });
    };
    if (options.confidence) {
        const double score = normalQuantile((1 + *options.confidence) / 2);
        map.lower = limit(-score);
        map.upper = limit(score);
        // The map of districts keeps some of what is only chance.
        if (fitted.isOfDistricts()) {
            map.lower.assign([&](Index cell) { return std::min(map.lower[cell], map.intensity[cell]); });
            map.upper.assign([&](Index cell) { return std::max(map.upper[cell], map.intensity[cell]); });
        }
    }
    if (options.threshold)
        map.exceedance = onMap([&, threshold = *options.threshold](Index cell) {
            return normalProbability(-prediction.distributions.scoreOf(cell, threshold / factor(cell)));
        });
}

void warnOfCovariateGaps(const Trend &trend, const std::vector<Raster> &covariates, const Raster &area,
                         const Progress &progress)
{
    for (std::size_t k = 0; k < covariates.size(); ++k) {
        double missing = 0;
        for (Index cell = 0; cell < area.size(); ++cell)
            missing += std::isnan(covariates[k][cell]) ? area[cell] : 0;
        if (missing > 0)
            progress.warn(
                text(R"(The covariate "{}" has no data on {} % of the area to map, so the map has none there.)",
                     trend.terms[k].name, 100 * missing / area.sum()));
    }
}

void clampNegatives(Raster &intensity, const Raster &area, const MapOptions &options, const Progress &progress)
{
    const auto total = [&](double sign) {
        return sumOverRuns(area.size(), [&](Index begin, Index end) {
            double sum = 0;
            for (Index cell = begin; cell < end; ++cell)
                sum += sign * intensity[cell] > 0 ? sign * intensity[cell] * area[cell] : 0;
            return sum;
        });
    };
    const double added = total(-1);
    intensity.assign([&](Index cell) { return intensity[cell] < 0 ? 0 : intensity[cell]; });
    const double held = total(1);
    // A converted map has a total of its own, which counts what was seen.
    if (!options.conversion)
        progress.inform(
            text("The map holds {} points in all.{}", held - added,
                 added > 0 ? text(" Setting its negative values to zero adds {} to the raster's sum.", toText(added, 2))
                           : ""));
    // A tile of empty ground says nothing about the whole map.
    if (!options.extent && added > 0.03 * (held - added))
        progress.warn(text("Setting negative values to zero raised the map's total from {} to {} points. Take totals "
                           R"(from "Totals by zone", or sum a map that was made with {clamping} off.)",
                           held - added, held));
}

/// Terms wider than this hold next to none of the variance. Zero without terms.
double widestScaleThatShows(const std::vector<Gaussian> &terms)
{
    const double total = sumOf(terms, &Gaussian::weight);
    double wider = 0;
    for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
        wider += term->weight;
        if (wider > 0.05 * std::min(total, 2.0))
            return term->scale;
    }
    return 0;
}

void logWhatErrorsOmit(const Observed &observed, const SurveyModel &fitted, const MapOptions &options,
                       const Progress &progress)
{
    if (fitted.outline()->flat())
        progress.inform(
            text("The model has no clustering, so the errors and limits are those of the mean or the trend "
                 "alone. Few points can hide clustering, and the density of one place may then lie far outside "
                 "them."));
    else if (fitted.isOfDistricts() && options.withinDistricts && options.finestScale <= 0)
        progress.inform(
            text("Nothing has seen where in a district its count lies, so the errors and limits of one cell "
                 "are far wider than those of a district."));
    else if (observed.inPlots())
        progress.inform(text("Counts show nothing finer than their spacing, so the errors and limits are those of the "
                             "density smoothed to it. That of one small cell varies more."));
}

void checkOptions(const SurveyModel &fitted, const MapOptions &options, const Progress &progress)
{

    if (options.confidence)
        requireConfidence(*options.confidence);
    requireThreshold(options.threshold);
    if (options.conversion && options.method == Method::Interpolator)
        throw InputError(text("Count over area takes no conversion. Use filtered kriging."));
    if (options.finestScale <= 0)
        return;
    const double widest = widestScaleThatShows(fitted.outline()->gaussians());
    if (options.method == Method::Interpolator)
        progress.warn(text("Count over area ({Method::Interpolator}) does no smoothing, so {finest scale} has no "
                           "effect. Use a larger cell "
                           "size, or filtered kriging."));
    else if (widest > 0 && widest < options.finestScale && !fitted.model->repels())
        progress.warn(
            text("Next to all the clustering is finer than the {finest scale} of {} m, so it is not in the map. "
                 "Use {} m or less to see it.",
                 options.finestScale, roundSizeDown(widest)));
}

} // namespace

Grid mapGrid(const Window &region, const MapOptions &options, double cellSize)
{
    const Box bounds = options.bounds.value_or(region.bounds());
    Grid grid = Grid::over(bounds, cellSize);
    if (options.extent) {
        // By the cells' centres, so that extents which meet share no cell and miss none.
        // The last cells stick out of the region, so an extent that reaches its edge takes them too.
        Box box = *options.extent;
        box.right += box.right >= bounds.right - 1e-6 * cellSize ? cellSize : 0;
        box.bottom -= box.bottom <= bounds.bottom + 1e-6 * cellSize ? cellSize : 0;
        const double half = cellSize / 2;
        const Block from = grid.covering({box.left + half, box.top - half, box.left + half, box.top - half});
        const Block to = grid.covering({box.right + half, box.bottom - half, box.right + half, box.bottom - half});
        const Block tile = Block{from.row, from.col, to.row - from.row, to.col - from.col}.intersected(grid.whole());
        if (tile.empty())
            throw InputError(text("The extent holds no cell of the area to map. Check it and its coordinate system, or "
                                  "leave it out."));
        grid = grid.part(tile);
    }
    constexpr double leastBytesPerCell = 64;
    requireAffordable(grid, leastBytesPerCell, options.memory);
    return grid;
}

IntensityMap mapIntensity(const Survey &survey, const SurveyModel &fitted, const Window &region,
                          const MapOptions &options, const Progress &progress)
{
    return mapIntensity(Observed(survey, progress), fitted, region, options, progress);
}

IntensityMap mapIntensity(const Observed &observed, const SurveyModel &fitted, const Window &region,
                          const MapOptions &options, const Progress &progress)
{
    const Survey &survey = observed.survey();
    const std::unique_ptr<Predictor> predictor = predictorOf(observed, fitted);
    predictor->requireOutputs(options);
    checkOptions(fitted, options, progress);
    if (survey.barriers && options.extent)
        refuseTilesAmongBarriers();
    const Grid grid = mapGrid(region, options, chooseCellSize(survey, fitted, region, options, progress.part(0, 0.05)));
    progress.inform(text("Cell size: {} m{}, giving {} columns and {} rows.", grid.cell,
                         options.cellSize == 0 ? text(" (automatic)") : "", grid.cols, grid.rows));
    progress.begin(text("Making the map"));
    const Progress predicting = progress.part(0.05, 0.98);
    MapOptions bounded = options;
    bounded.bounds = options.bounds.value_or(region.bounds());
    Prediction prediction = options.method == Method::Filtered
                                ? predictor->predict(grid, bounded, predicting)
                                : interpolated(survey, fitted, grid, options, predicting);

    Raster area = coverage(region, grid, progress);
    if (const std::shared_ptr<const BarrierGrid> barriers = barriersOn(grid, survey.barriers.get(), progress))
        keepToOwnSide(prediction, *barriers, region, area);
    if (options.conversion)
        convert(prediction, options.conversion(grid));
    finish(prediction, fitted, area, options);
    IntensityMap &map = prediction.map;
    warnOfCovariateGaps(fitted.trend, prediction.covariates, area, progress);
    warnOfUnsurveyedClasses(fitted.trend, prediction.covariates, map.intensity, progress);
    if (options.method == Method::Filtered && &region != &survey.window)
        warnOfExtrapolation(*predictor, region, grid.bounds(), progress);
    if (options.method == Method::Filtered && options.needsErrors())
        logWhatErrorsOmit(observed, fitted, options, progress);
    if (options.clamp)
        clampNegatives(map.intensity, area, options, progress);
    return std::move(map);
}

} // namespace ppkrige
