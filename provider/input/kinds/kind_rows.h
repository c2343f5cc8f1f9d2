#pragma once

#include "../survey/survey_layers.h"

namespace ppkrige {

/// Leaves one search for each visit to a place, with the kinds that it found or did not look for.
void gatherVisits(Searches &rows, const SurveyInputs &inputs, const Progress &progress);

} // namespace ppkrige
