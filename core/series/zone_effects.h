#pragma once

#include "../support/matrices.h"
#include "series_map.h"

namespace ppkrige {

/// What a zone holds in each period beyond the maps. They are smooth, and blur a change that stops at its border.
struct ZoneEffects {
    /// On its totals, and the standard deviations of their logarithms.
    VectorXd factors, deviations;
};

/// From the points that were found in each zone, as far as they differ from the maps by more than chance. Plots have
/// none: districts are bent to their counts, and samples cover too little. `totals` are the maps'.
std::vector<ZoneEffects> zoneEffects(const SeriesMap &map, const std::vector<Window> &zones,
                                     const std::vector<VectorXd> &totals, const Progress &progress);

} // namespace ppkrige
