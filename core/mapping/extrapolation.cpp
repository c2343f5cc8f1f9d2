#include "extrapolation.h"

#include "../support/text.h"
#include "../survey/barrier_grid.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/neighbours.h"
#include "../survey/routes/routes.h"
#include "../tuning.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Of the region: the share from which no way leads to any surveyed ground.
double shareCutOff(const Survey &survey, const Window &region, const Progress &progress)
{
    const Grid grid = gridOfAbout(square(tuning::usualFitSide), region.bounds().joined(survey.window.bounds()));
    const std::shared_ptr<const BarrierGrid> barriers = barriersOn(grid, survey.barriers.get(), progress);
    if (!barriers)
        return 0;
    const Net parts(barriers->routes(progress)->graph(), infinity, progress);
    const Raster seen = binAmong(survey.barriers.get(), survey, grid, {}, false, progress).exposure.cells;
    std::vector<bool> isSurveyed(parts.centres.size());
    for (Index cell = 0; cell < grid.size(); ++cell)
        if (seen[cell] > 0 && !barriers->isDry(cell))
            isSurveyed[parts.nearest[cell]] = true;
    const Raster area = barriers->settled(region, coverage(region, grid, progress));
    return Raster::of(
               grid,
               [&](Index cell) { return barriers->isDry(cell) || isSurveyed[parts.nearest[cell]] ? 0 : area[cell]; })
               .sum() /
           area.sum();
}

} // namespace

void warnOfExtrapolation(const Predictor &predictor, const Window &region, const Box &bounds, const Progress &progress)
{
    const Survey &survey = predictor.observed().survey();
    const SurveyModel &fitted = predictor.fitted();
    const Grid grid = gridOfAbout(1e4, bounds);
    const Raster area = coverage(region, grid, progress);
    const Raster distance = distanceTo(survey.window, grid, progress);
    const auto percentBeyond = [&](double limit) {
        double beyond = 0;
        for (Index cell = 0; cell < grid.size(); ++cell)
            beyond += distance[cell] > limit ? area[cell] : 0;
        return std::round(100 * beyond / area.sum());
    };
    constexpr double mostPercent = 20;
    const Box &surveyed = survey.window.bounds();
    const double longestLag = std::hypot(surveyed.width(), surveyed.height()) / 3;
    const double range = predictor.range();
    const std::string level = fitted.trend.empty() ? text("mean") : text("trend");
    if (const double cutOff = std::round(100 * shareCutOff(survey, region, progress)); cutOff > mostPercent / 2)
        progress.warn(
            text("{} % of the region is cut off from all surveyed ground by the {barriers}, and gets only the {}. "
                 "If nothing can live there, as on land, give it as polygons.",
                 cutOff, level));
    if (const double unknown = fitted.wasFitted() ? percentBeyond(longestLag) : 0; unknown > mostPercent)
        progress.warn(text("{} % of the region is further than {} m from any surveyed ground, and the survey is too "
                           "small to show how density changes over that range. There the result is only the {}, and "
                           "its errors are too small. Keep to ground nearer the survey, or survey more widely.",
                           unknown, longestLag, level));
    else if (const double far = percentBeyond(range); far > mostPercent)
        progress.warn(text("{} % of the region is out of the clustering's range: over {} m from any surveyed ground. "
                           "There the result is only the {}.{}",
                           far, toText(range, 2), level,
                           fitted.trend.empty() ? text(" Covariates or more survey would tell more.") : ""));
}

double shareOutside(const Window &ground, const Window &window, const Progress &progress)
{
    const Grid grid = gridOfAbout(1e5, ground.bounds());
    const Raster whole = coverage(ground, grid, progress);
    Raster both = coverage(window, grid, progress);
    both.assign([&](Index cell) { return std::min(both[cell], whole[cell]); });
    return 1 - both.sum() / whole.sum();
}

} // namespace ppkrige
