#pragma once

#include "../mapping/intensity_map.h"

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
Hotspots findHotspots(const Survey &survey, const SurveyModel &fitted, const Window &region, MapOptions options,
                      double confidence, const Progress &progress = {});

/// `area` is the ground in each cell. Nothing if the map is flat.
std::optional<CoreArea> coreArea(const Raster &intensity, const Raster &area, double share);

/// The ground that a survey speaks for: its window, or the convex hull of that if it is only a sample of the hull, as
/// plots and tracks are.
Window groundSampledBy(const Survey &survey);

} // namespace ppkrige
