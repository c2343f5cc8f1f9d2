#pragma once

#include "../fitting/survey_model.h"

namespace ppkrige {

/// Sums over the part of a zone that lies off the grid, out of range of any data.
struct FarGround {
    /// `rest` is the rest of the zone, as an area in each cell times its intensity over the mean. It may be empty.
    FarGround(const Survey &survey, const Trend &trend, const Window &beyond, const Raster &rest, const ModelPtr &model,
              double finestCell, const Progress &progress);

    /// Its area times the trend, and that times each effect's column.
    double weight = 0;
    std::vector<double> onEffects;
    /// Over the square of the mean intensity: its own variance, and twice its covariance with the rest.
    double variance = 0;
};

} // namespace ppkrige
