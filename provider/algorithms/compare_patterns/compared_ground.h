#pragma once

#include "../../input/survey/survey_layers.h"

namespace ppkrige {

/// The points that were read, in the plane.
Ring placesIn(const SurveyLayers &layers, const Plane &plane, const Progress &progress);

/// The union of the windows, or its hull if that has wide gaps.
Area groundOf(const std::vector<const Window *> &windows, const Progress &progress);

} // namespace ppkrige
