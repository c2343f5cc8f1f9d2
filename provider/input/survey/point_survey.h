#pragma once

#include "survey_layers.h"

namespace ppkrige {

/// From located points, with the window, the effort or else a hull as the ground that was searched.
ProjectedSurvey surveyOfPoints(const SurveyInputs &inputs, SurveyLayers layers, const Site &site,
                               const Progress &progress);

} // namespace ppkrige
