#pragma once

#include "../../input/survey/survey_reader.h"

namespace ppkrige {

/// REGION, or else the ground that the survey stands for. The log says which.
Window regionOfHotspots(const SurveyInputs &inputs, const SurveyData &data, const Progress &progress);

} // namespace ppkrige
