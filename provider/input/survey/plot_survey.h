#pragma once

#include "survey_layers.h"

namespace ppkrige {

/// From counts in polygons or in a raster.
ProjectedSurvey surveyOfPlots(const SurveyInputs &inputs, const SurveyLayers &layers, const Site &site,
                              const Progress &progress);

} // namespace ppkrige
