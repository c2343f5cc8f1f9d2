#pragma once

#include "../raster/raster_source.h"
#include "../vector/area.h"
#include "core/survey/survey.h"

#include <optional>

namespace ppkrige {

/// Digitising and reprojection leave slivers where plots and zones are meant to meet.
inline constexpr double sliverShare = 1e-3;

/// A plot for each pixel that has data; with `within`, only for those near it. The values are densities per
/// `unitOfArea` square metres, unless that is zero.
std::vector<Plot> plotsOfPixels(const RasterSource &counts, const Plane &plane, const std::optional<Box> &within,
                                const Progress &progress, double unitOfArea = 0);

/// The same for the pixels that hold people. One without data holds none, so merged pixels keep their whole square.
std::vector<Plot> inhabitedPixels(const RasterSource &people, const Plane &plane, const std::optional<Box> &within,
                                  const Progress &progress);

/// The plots that share some ground with the area.
std::vector<Plot> plotsTouching(const std::vector<Plot> &plots, const Area &area, const Progress &progress);

/// The numbers of the plots that lie wholly in a zone, and of those that its edge cuts or touches.
struct PlotsOfZone {
    std::vector<Index> whole, cut;
};
std::vector<PlotsOfZone> plotsOfZones(const std::vector<Plot> &plots, const std::vector<QgsGeometry> &zones,
                                      const Progress &progress);

} // namespace ppkrige
