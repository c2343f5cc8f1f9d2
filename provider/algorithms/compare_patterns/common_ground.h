#pragma once

#include "../../input/survey/survey_layers.h"

namespace ppkrige {

/// The points that were read, in the plane.
Ring placesIn(const SurveyLayers &layers, const Plane &plane, const Progress &progress);

/// Only where the points lie bears on a ratio, so no window is needed as long as both searches had the same one. This
/// gives a hull for it. It questions patterns that seem to come from different ground, and refuses those that lie
/// apart.
Window groundOfBoth(Ring cases, const Ring &controls, const Progress &progress);

/// The union of the windows, or its hull if that has wide gaps.
Area groundOf(const std::vector<const Window *> &windows, const Progress &progress);

} // namespace ppkrige
