#pragma once

#include "pairing.h"

namespace ppkrige {

/// What was found in some ground, and the geometric mean of the map over it. Plots that it cuts count by area.
struct AreaContrast {
    double cases = 0;
    double controls = 0;
    double ratio = noData;
};

/// The areas must not overlap.
std::vector<AreaContrast> contrastsIn(const std::vector<Window> &areas, const Pairing &pairing, const Raster &ratio,
                                      const Progress &progress = {});

} // namespace ppkrige
