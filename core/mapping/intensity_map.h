#pragma once

#include "../predictors/map_request.h"
#include "survey_model.h"

namespace ppkrige {

/// The cells that a map of this cell size would have. Throws InputError at once if they are far too many.
Grid mapGrid(const Window &region, const MapOptions &options, double cellSize);

/// Estimates the intensity where the region was surveyed, and predicts it where it was not.
IntensityMap mapIntensity(const Observed &observed, const SurveyModel &fitted, const Window &region,
                          const MapOptions &options = {}, const Progress &progress = {});
IntensityMap mapIntensity(const Survey &survey, const SurveyModel &fitted, const Window &region,
                          const MapOptions &options = {}, const Progress &progress = {});

} // namespace ppkrige
