#pragma once

#include "../../input/survey/survey_layers.h"
#include "core/distance/distance_survey.h"

namespace ppkrige {

/// In the plane, with the distances that were recorded. A fill value such as -99 is no distance.
std::vector<Sighting> sightingsOf(FoundPoints found, const SurveyInputs &inputs, const Plane &plane,
                                  const Progress &progress);

/// For distances that were measured: warns of a field that holds far longer ones, since the sightings then lie where
/// the observer was.
void warnOfUnusedDistances(const VectorInput &input, const Distances &measured, const Progress &progress);

} // namespace ppkrige
