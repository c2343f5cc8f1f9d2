#include "hotspots.h"

#include "../predictors/work_area.h"
#include "../support/ranges.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/hull.h"
#include "../survey/neighbours.h"

#include <cmath>

namespace ppkrige {
namespace {

/// In normal scores, which are about straight between cells where the chance is not.
LevelSurface surerThan(double confidence, const Raster &chance)
{
    constexpr double leastProbability = 1e-9;
    const double needed = normalQuantile(confidence);
    LevelSurface surface(chance.grid());
    surface.assign([&](Index cell) {
        return std::isnan(chance[cell])
                   ? noData
                   : normalQuantile(std::clamp(chance[cell], leastProbability, 1 - leastProbability)) - needed;
    });
    return surface;
}

/// Over the surveyed ground, by effort. It is one only for the survey that the trend was fitted to.
double meanTrend(const Survey &survey, const Trend &trend, const Progress &progress)
{
    if (trend.empty())
        return 1;
    const Grid grid = gridOfAbout(2.5e5, survey.window.bounds());
    const Ground ground(survey, trend, grid, progress);
    Raster exposure = bin(survey, grid, ground.weight(), progress).exposure.cells;
    const double withTrend = exposure.sum();
    exposure.assign([&](Index cell) { return exposure[cell] > 0 ? exposure[cell] / ground.trend[cell] : 0; });
    return withTrend / exposure.sum();
}

} // namespace

std::optional<CoreArea> coreArea(const Raster &intensity, const Raster &area, double share)
{
    // Solvers leave a plateau about this uneven.
    constexpr double tie = 1 - 1e-4;
    std::vector<std::pair<double, double>> cells;
    double whole = 0;
    for (Index cell = 0; cell < intensity.size(); ++cell)
        if (intensity[cell] >= 0 && area[cell] > 0) {
            cells.emplace_back(intensity[cell], intensity[cell] * area[cell]);
            whole += cells.back().second;
        }
    std::sort(cells.begin(), cells.end(), std::greater<>());
    if (cells.empty() || cells.back().first >= tie * cells.front().first)
        return {};

    CoreArea core{share, 0, 0, 0, LevelSurface(intensity.grid())};
    auto next = cells.begin();
    for (; next != cells.end() && (core.total < share * whole || next->first >= tie * core.level); ++next) {
        core.level = core.total < share * whole ? next->first : core.level;
        core.total += next->second;
    }
    core.held = core.total / whole;
    // Halfway to the next value, so that the edge of a plateau runs between its cells and their neighbours.
    const double edge = ((next - 1)->first + (next == cells.end() ? 0 : next->first)) / 2;
    core.surface.assign([&](Index cell) { return intensity[cell] / edge - 1; });
    return core;
}

Hotspots findHotspots(const Survey &survey, const SurveyModel &fitted, const Window &region, MapOptions options,
                      double confidence, const Progress &progress)
{
    return findHotspots(Observed(survey, progress), fitted, region, std::move(options), confidence, progress);
}

Hotspots findHotspots(const Observed &observed, const SurveyModel &fitted, const Window &region, MapOptions options,
                      double confidence, const Progress &progress)
{
    const Survey &survey = observed.survey();
    requireConfidence(confidence);
    requirePoints(fitted.intensity);
    const double threshold =
        options.threshold ? *options.threshold : 2 * fitted.intensity * meanTrend(survey, fitted.trend, progress);
    options.threshold = threshold;
    options.clamp = true;
    options.withinDistricts = false;
    Hotspots found{mapIntensity(observed, fitted, region, options, progress.part(0, 0.95)), threshold, {}, {}};
    progress.begin(text("Outlining the hotspots"));
    found.sure = surerThan(confidence, found.map.exceedance);
    const Raster area = coverage(region, found.sure.grid(), progress);
    for (const double share : {0.95, 0.5}) {
        progress.check();
        if (std::optional<CoreArea> core = coreArea(found.map.intensity, area, share))
            found.cores.push_back(std::move(*core));
    }
    return found;
}

double cellSizeForTracing(const Survey &survey, const SurveyModel &fitted, const Window &region,
                          const MapOptions &options)
{
    const double automatic =
        automaticCellSize(survey, fitted, options.bounds.value_or(region.bounds()), options.finestScale);
    const double size = std::max(options.cellSize, roundSizeDown(std::max(fitted.detail(), options.finestScale) / 3));
    return options.cellSize > 0 && size < automatic ? size : 0;
}

std::vector<Index> substantialAmong(const std::vector<Zone> &zones, const Survey &survey, const SurveyModel &fitted,
                                    const Raster &intensity, const Progress &progress)
{
    // Amounts can be in any unit.
    const double one =
        std::min(leastPositive(survey.points, &CountedPoint::count, 1), leastPositive(survey.plots, &Plot::count, 1));
    const std::vector<ZoneTotal> seen = countsInZones(survey, zones, progress);
    // The map is per unit of effort, and a search may have had many.
    const double meanEffort = survey.hasEffort() ? survey.count() / (fitted.intensity * survey.window.area()) : 1;
    std::vector<Index> kept;
    for (Index k = 0; k < length(zones); ++k) {
        const double mapped = pointsOn(zones[k].whole, intensity, progress) * std::max(meanEffort, 1.0);
        if (mapped >= one && seen[k].observed + (1 - seen[k].surveyed) * mapped >= 2 * one)
            kept.push_back(k);
    }
    return kept;
}

double pointsOn(const Window &ground, const Raster &intensity, const Progress &progress)
{
    const Grid &grid = intensity.grid();
    const Block block = ground.empty() ? Block() : grid.covering(ground.bounds()).intersected(grid.whole());
    if (block.empty())
        return 0;
    Raster values = intensity.part(block);
    values.assign([&](Index cell) { return std::isnan(values[cell]) ? 0 : values[cell]; });
    return dot(values, coverage(ground, values.grid(), progress));
}

Window outlineOf(CoreArea &core, const Raster &intensity, const std::function<Window(const LevelSurface &)> &trace,
                 const Progress &progress)
{
    Window best = trace(core.surface);
    const double whole = core.total / core.held;
    const double wanted = core.share * whole;
    core.total = pointsOn(best, intensity, progress);
    const double tolerance = 0.005 * whole;
    // A plateau is taken whole, rather than left out.
    const auto miss = [&](double total) { return std::abs(total - wanted) + (total < wanted - tolerance ? whole : 0); };
    // By bisection on the logarithm of the level.
    const double traced = intensity.largest() / (core.surface.largest() + 1);
    double low = core.total < wanted ? 1e-3 * traced : traced;
    double high = core.total < wanted ? traced : intensity.largest();
    LevelSurface surface(intensity.grid());
    for (int step = 0; step < 10 && miss(core.total) > tolerance; ++step) {
        const double level = std::sqrt(low * high);
        surface.assign([&](Index cell) { return intensity[cell] / level - 1; });
        Window ground = trace(surface);
        const double total = pointsOn(ground, intensity, progress);
        (total < wanted ? high : low) = level;
        if (miss(total) < miss(core.total)) {
            core = {core.share, total, 0, level, surface};
            best = std::move(ground);
        }
    }
    core.held = core.total / whole;
    if (core.held > core.share + 0.02)
        progress.inform(text("The {} % core area holds {} % of the points, since the map is level along its edge, as "
                             "it is far from data. A smaller {region} may avoid that.",
                             100 * core.share, std::round(100 * core.held)));
    return best;
}

std::optional<Window> hullSampledBy(const Survey &survey, Index pieces, const Progress &progress)
{
    Window hull = convexHullOf({&survey.window});
    // Reserves have bays and lakes, and islands have sea between them, but the parts of either are wide.
    const bool narrow = survey.window.meanChord() < hull.meanChord() / 6;
    if (survey.window.area() >= 0.6 * hull.area() || (!narrow && survey.plots.empty()))
        return {};
    // Pieces that are spread evenly lie under half their spacing from the average place. Those at two sites do not.
    const Grid grid = gridOfAbout(1e5, hull.bounds());
    const double distance =
        dot(coverage(hull, grid, progress), distanceTo(survey.window, grid, progress)) / hull.area();
    if (distance > 2 * std::sqrt(hull.area() / static_cast<double>(pieces)))
        return {};
    return hull;
}

} // namespace ppkrige
