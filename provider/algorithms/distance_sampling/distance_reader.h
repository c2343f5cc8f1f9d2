#pragma once

#include "../../input/survey/survey_layers.h"
#include "core/distance/distance_survey.h"

namespace ppkrige {

/// `window` holds the transects, and `found` the sightings.
struct DistanceInputs : SurveyInputs {
    QString sampleField;
    DistanceOptions options;
};

struct DistanceData {
    Plane plane;
    DistanceSurvey survey;
    /// All within the truncation of a transect: the window of the survey's groups again.
    Area searched;
    /// Empty without REGION.
    Area region;
};

/// Turns the layers into a survey in metres and fits its detection function, or refuses with the cause and the cure.
DistanceData readDistanceSurvey(const DistanceInputs &inputs, const Progress &progress);

} // namespace ppkrige
