#pragma once

#include "survey_model.h"

namespace ppkrige {

/// Tells the user each value that was fitted or given.
void logModel(const SurveyModel &fitted, const Progress &progress);

/// Points to the log-Gaussian predictor if the points cluster so strongly that the linear one's errors mislead.
void logLimitsOfLinear(const SurveyModel &fitted, const Progress &progress);

/// Says what a map's errors leave out, if the survey could not show it.
void logWhatErrorsOmit(const Survey &survey, const SurveyModel &fitted, const Progress &progress);

} // namespace ppkrige
