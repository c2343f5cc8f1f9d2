#pragma once

#include "../../input/survey/survey_layers.h"
#include "core/distance/transects.h"

namespace ppkrige {

/// The lines or points of `inputs.window`, in their own coordinates.
Searches readTransects(const SurveyInputs &inputs, const Progress &progress);

/// In the plane. Each feature is one sample, or with a `sampleField` all that share its value.
std::vector<Transect> transectsOf(const Searches &searches, const SurveyInputs &inputs, const QString &sampleField,
                                  const Plane &plane, const Progress &progress);

} // namespace ppkrige
