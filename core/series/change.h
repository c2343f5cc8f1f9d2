#pragma once

#include "abundance_index.h"
#include "series_map.h"

namespace ppkrige {

/// Whether a series goes up or down, and where.
struct Change {
    /// Of the region, and of the part of each zone that is in it.
    AbundanceIndex whole;
    std::vector<AbundanceIndex> zones;
    /// Each cell's steady ratio from one step of time to the next. One period leaves it without data.
    Raster ratio;
    /// Above zero where it surely rises, or falls. That holds for all such ground at once.
    Raster rising, falling;
};

/// `onMap`, unless empty, is given each period's map as it is made.
Change changeOf(const SeriesMap &map, const Window &region, const std::vector<Window> &zones, double confidence,
                const Progress &progress = {}, const std::function<void(Index, const Raster &)> &onMap = {});

} // namespace ppkrige
