#pragma once

#include "../mapping/intensity_map.h"
#include "../totals/zone_totals.h"

#include <functional>

namespace ppkrige {

/// The ground where a surface is above zero. Between the centres of its cells, it is meant to be interpolated.
using LevelSurface = Raster;

/// The least ground that holds a share of a map's points.
struct CoreArea {
    double share = 0;
    /// The points that the map puts there, and their share. Where its edge is a plateau, that is more than was asked.
    double total = 0;
    double held = 0;
    /// The intensity at its edge.
    double level = 0;
    LevelSurface surface;
};

struct Hotspots {
    /// With the chance of exceeding the threshold.
    IntensityMap map;
    double threshold = 0;
    /// Where that chance is at least the confidence. It is a chance for each place, not for a whole patch at once.
    LevelSurface sure;
    /// For 95 and 50 %. A flat map has none.
    std::vector<CoreArea> cores;
};

/// The options' threshold is twice the survey's mean intensity unless it is given. `confidence` is a share.
Hotspots findHotspots(const Observed &observed, const SurveyModel &fitted, const Window &region, MapOptions options,
                      double confidence, const Progress &progress = {});
Hotspots findHotspots(const Survey &survey, const SurveyModel &fitted, const Window &region, MapOptions options,
                      double confidence, const Progress &progress = {});

/// A cell's mean is surer than any place in it, so hotspots swell with the cells. This is the size to find them on,
/// whatever the options ask of the rasters. It is zero for the automatic one, unless that is too coarse for the model
/// and the options have a finer one.
double cellSizeForTracing(const Survey &survey, const SurveyModel &fitted, const Window &region,
                          const MapOptions &options);

/// The numbers of the zones that are more than specks: those with two points, seen or foretold, and one by the map.
std::vector<Index> substantialAmong(const std::vector<Zone> &zones, const Survey &survey, const SurveyModel &fitted,
                                    const Raster &intensity, const Progress &progress = {});

/// `area` is the ground in each cell. Nothing if the map is flat.
std::optional<CoreArea> coreArea(const Raster &intensity, const Raster &area, double share);

/// The core area as `trace` outlines it. A contour cuts corners off cells that are wider than the clusters, so it is
/// moved until it holds its share, as nearly as plateaus allow. `core` is updated to match.
Window outlineOf(CoreArea &core, const Raster &intensity, const std::function<Window(const LevelSurface &)> &trace,
                 const Progress &progress = {});

/// The points that a map puts on some ground.
double pointsOn(const Window &ground, const Raster &intensity, const Progress &progress = {});

/// The convex hull of the window, if the window is a sample spread over that, as plots and tracks are. `pieces` is the
/// number of its parts that do not touch.
std::optional<Window> hullSampledBy(const Survey &survey, Index pieces, const Progress &progress = {});

} // namespace ppkrige
