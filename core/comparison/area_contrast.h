#pragma once

#include "ratio_model.h"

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

/// Whether an area of a higher or a lower ratio is too slight to report: it holds under one case, or under one to
/// expect at the overall ratio. A wide one that rests on covariates is not. `shareOfGround` is of all that was mapped.
bool isSpeck(const AreaContrast &found, bool higher, double shareOfGround, const RatioModel &model);

} // namespace ppkrige
