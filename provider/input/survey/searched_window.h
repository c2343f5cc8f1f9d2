#pragma once

#include "core/survey/coverage.h"
#include "survey_layers.h"

namespace ppkrige {

/// WINDOW in the plane.
struct SearchedWindow : PlacedArea {
    /// Each feature with its effort; empty without EFFORT_FIELD.
    std::vector<WeightedWindow> efforts;
};

/// Leaves out the features without effort, and warns of overlaps if there is no field for it.
SearchedWindow placeWindow(const SurveyInputs &inputs, const Searches &searches, const Site &site,
                           const Progress &progress);

} // namespace ppkrige
