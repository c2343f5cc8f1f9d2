#pragma once

#include "../../input/survey/survey_layers.h"

namespace ppkrige {

/// Of points that have a length, as the segments of lines do. `paths` are those of the searches, in the plane.
void warnOfSegmentMiddles(const Searches &searches, const std::vector<PointPattern> &paths, const SurveyInputs &inputs,
                          const Progress &progress);

} // namespace ppkrige
