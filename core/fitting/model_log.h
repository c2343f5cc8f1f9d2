#pragma once

#include "survey_model.h"

namespace ppkrige {

/// Tells the user each value that was fitted or given.
void logModel(const SurveyModel &fitted, const Progress &progress);

} // namespace ppkrige
