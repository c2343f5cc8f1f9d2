#pragma once

#include "distance_survey.h"

namespace ppkrige {

/// The options with their bands, given or recognised, and truncations that agree with those. Distances that name a band
/// by one of its edges move to its middle. Throws InputError if they are in bands whose edges cannot be told.
DistanceProtocol withBandsSettled(DistanceProtocol options, std::vector<Sighting> &sightings, const Progress &progress);

/// As a user would type them.
std::string bandsInWords(const std::vector<double> &edges);

} // namespace ppkrige
