#include "hotspots.h"

#include "../support/normal.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/hull.h"

#include <cmath>

namespace ppkrige {
namespace {

/// In normal scores, which are about straight between cells where the chance is not.
LevelSurface surerThan(double confidence, const Raster &chance)
{
    constexpr double leastChance = 1e-9;
    const double needed = scoreAt(confidence);
    LevelSurface surface(chance.grid());
    surface.assign([&](Index cell) {
        return std::isnan(chance[cell]) ? noData
                                        : scoreAt(std::clamp(chance[cell], leastChance, 1 - leastChance)) - needed;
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
    requireConfidence(confidence);
    requirePoints(fitted.intensity);
    const double threshold =
        options.threshold ? *options.threshold : 2 * fitted.intensity * meanTrend(survey, fitted.trend, progress);
    options.threshold = threshold;
    options.clamp = true;
    Hotspots found{mapIntensity(survey, fitted, region, options, progress.part(0, 0.95)), threshold, {}, {}};
    found.sure = surerThan(confidence, found.map.exceedance);
    const Raster area = coverage(region, found.sure.grid(), progress);
    for (const double share : {0.95, 0.5}) {
        progress.check();
        std::optional<CoreArea> core = coreArea(found.map.intensity, area, share);
        if (!core)
            continue;
        if (core->held > share + 0.02)
            progress.inform(text("The {} % core area holds {} % of the points, since the map is level along its edge, "
                                 "as it is far from data. A smaller REGION may avoid that.",
                                 100 * share, std::round(100 * core->held)));
        found.cores.push_back(std::move(*core));
    }
    return found;
}

Window groundSampledBy(const Survey &survey)
{
    Ring corners;
    for (const Ring &ring : survey.window.rings())
        corners.insert(corners.end(), ring.begin(), ring.end());
    const Window hull({Polygon{convexHull(std::move(corners)), {}}});
    // Reserves have bays and lakes, and islands have sea between them, but the parts of either are wide.
    const double filled = survey.window.area() / hull.area();
    const bool narrow = survey.window.meanChord() < hull.meanChord() / 6;
    return filled < 0.6 && (narrow || !survey.plots.empty()) ? hull : survey.window;
}

} // namespace ppkrige
