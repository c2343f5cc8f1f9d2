#pragma once

#include "distance_survey.h"

// Whether the distances are metres, and the sightings belong to the transects. Each of these throws InputError where
// that is evidently not so, and warns where it is doubtful. `offsets` are from each sighting to the nearest transect.

namespace ppkrige {

/// Returns whether the sightings lie at their true places, and those bear out their distances.
bool compareWithPlaces(const std::vector<Sighting> &sightings, const std::vector<double> &offsets,
                       const Progress &progress);

void requireNearTransects(const std::vector<double> &offsets, double furthest, bool byTruncation);

/// `distances` are all that are known.
void compareWithTruncation(const std::vector<double> &distances, const DistanceOptions &options,
                           const Progress &progress);

/// Of points so close on one another that they are the fixes of a track. With a truncation given, this only warns.
void questionStations(const Transects &transects, double truncation, const DistanceOptions &options,
                      const Progress &progress);

/// Against the length and the spacing of the transects. With a truncation given, this only warns.
void compareWithTransects(const std::vector<Sighting> &sightings, const Transects &transects, double truncation,
                          const DistanceOptions &options, const Progress &progress);

} // namespace ppkrige
