#pragma once

#include "distance_survey.h"

// Whether the transects tell truly how much was searched. `offsets` are from each sighting to the nearest of them.

namespace ppkrige {

/// Logs the length that is lost with it, and warns if it is much beside distances that are measured.
void accountForWobble(const Transects &logged, const Transects &steady, const std::vector<double> &offsets,
                      const DistanceOptions &options, const Progress &progress);

/// Throws InputError if each transect is repeated once for each of its sightings, as in a flat table of both.
void requireVisitsApartFromSightings(const std::vector<Sighting> &sightings, const Transects &transects);

/// For sightings at their true places.
void warnIfOneSided(const std::vector<Sighting> &sightings, const Transects &transects, const Progress &progress);

/// Of effort that follows the density, as strata have it. The map cannot know where one ends and the next begins.
void warnOfUnevenEffort(const DistanceSurvey &survey, const Window &region, const Progress &progress);

} // namespace ppkrige
