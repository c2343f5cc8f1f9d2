#pragma once

#include "survey_layers.h"

namespace ppkrige {

/// Searches with their ground in the plane, repaired, and with counts of what was found on it.
struct SizedSearches {
    Searches searches;
    std::vector<QgsGeometry> shapes;
};

/// Applies SEARCH_DISTANCE, AREA_FIELD and DENSITIES. One without an area is left as not searched, with a warning.
SizedSearches sizeSearches(const SurveyInputs &inputs, Searches searches, const Plane &plane, const Progress &progress);

} // namespace ppkrige
