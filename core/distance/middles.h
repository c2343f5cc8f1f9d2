#pragma once

#include "transects.h"

// Lines that are known only by the middle and the length of each segment.

namespace ppkrige {

/// Each point becomes a line of its length, towards the neighbour that it most likely joins. Throws InputError if the
/// lengths are evidently not metres.
std::vector<Transect> segmentsAround(std::vector<Transect> middles, const std::vector<double> &lengths,
                                     const Progress &progress);

/// Such a line's direction is a guess, so a sighting that any direction would pass is put on it.
void moveOntoSegments(std::vector<Sighting> &sightings, const Transects &segments, const Progress &progress);

/// The usual distance from one of these places to the nearest other.
double spacingOfMiddles(const std::vector<Transect> &middles);

} // namespace ppkrige
