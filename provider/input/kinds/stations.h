#pragma once

#include "../survey/survey_layers.h"

// A table of kinds has no row for a station where nothing at all was found, so WINDOW may list those.

namespace ppkrige {

/// INPUT is then plots, to which any WINDOW adds.
void takeAsStations(SurveyInputs &inputs);

/// With a distance and a WINDOW, points can be stations with their counts, or sightings on that ground. This reads both
/// layers to tell which.
bool rowsAreStations(const SurveyInputs &inputs, const Progress &progress);

Searches readStations(const SurveyInputs &inputs, const Progress &progress);

struct EmptyStation {
    const Search *search;
    QgsGeometry shape;
    double effort;
};

/// Those that are not among the plots. What their layer does not tell of size or effort is that of a typical plot.
std::vector<EmptyStation> emptyStations(const Searches &stations, const SurveyInputs &inputs,
                                        const std::vector<Plot> &plots, const Plane &plane, const Progress &progress);

} // namespace ppkrige
