#pragma once

#include "../survey/survey_layers.h"

namespace ppkrige {

/// One run takes at most this many.
inline constexpr int mostKinds = 1000;

/// Returns the names in order, and gives each point and visit the number of its kind for its layer. Records that name
/// none are left out, with a warning.
QStringList sortIntoKinds(Survey &survey, const SurveyInputs &inputs, const Progress &progress);

} // namespace ppkrige
