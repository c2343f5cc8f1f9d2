#pragma once

#include "../predictors/map_request.h"

namespace ppkrige {

// What a map needs of its model.

/// Whether these options can take counts that span several cells. The diagonal approximation cannot.
inline bool takesPlots(const ModelOptions &options) { return options.covariance != Covariance::Diagonal; }

/// Count over area belongs to the linear predictor, which the log then says.
ModelOptions suitedTo(Method method, ModelOptions options, const Progress &progress);

/// What the caller does with the model besides the map.
enum class ModelUse { None, Described, Saved };

/// As fitSurvey(), but count over area gets only as much of a model as is needed, so that a few points will do.
SurveyModel fitForMap(const Observed &observed, ModelOptions options, const MapOptions &map, ModelUse use,
                      const Progress &progress);

/// Over the mapped cells, with negative ones as zero. If that is nothing, it is the survey's.
double meanIntensity(const SurveyModel &fitted, const Raster &map);

/// How far around a tile data are needed. Infinite if anything is left to be fitted.
double marginOfTile(const ModelOptions &options, bool hasCovariates, double finestScale);

/// Throws the InputError that says why.
[[noreturn]] void refuseTilesAmongBarriers();

} // namespace ppkrige
