#pragma once

#include "detection/detection_fit.h"
#include "distance_survey.h"

// Signs that a distance survey is not what it was given as. `offsets` are from each sighting to the nearest transect.

namespace ppkrige {

// Whether the distances are metres, and the sightings belong to the transects. These throw InputError where that is
// evidently not so, and warn where it is doubtful.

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

// Whether the transects tell truly how much was searched.

/// Logs the length that is lost with it, and warns if it is much beside distances that are measured.
void accountForWobble(const Transects &logged, const Transects &steady, const std::vector<double> &offsets,
                      const DistanceOptions &options, const Progress &progress);

/// Throws InputError if each transect is repeated once for each of its sightings, as in a flat table of both.
void requireVisitsApartFromSightings(const std::vector<Sighting> &sightings, const Transects &transects);

/// For sightings at their true places.
void warnIfOneSided(const std::vector<Sighting> &sightings, const Transects &transects, const Progress &progress);

/// Of effort that follows the density, as strata have it. The map cannot know where one ends and the next begins.
void warnOfUnevenEffort(const DistanceSurvey &survey, const Window &region, const Progress &progress);

// Whether the data break the assumptions of distance sampling.

/// Too few, heaped at round numbers, rising away from the transect, or ill fitted.
void warnOfDistances(const Distances &distances, const DetectionFit &fit, const Progress &progress);

/// Whether so few distinct distances stand for bands or round numbers.
inline bool takeFewValues(std::size_t distinct, std::size_t distances)
{
    return distinct <= 8 && distances >= 4 * distinct;
}

/// Large groups that are seen from further away than the fit allows for. There is a size for each distance.
void warnOfSizeBias(const Distances &fitted, const DetectionFit &fit, const std::vector<double> &sizes,
                    const Progress &progress);

/// Of covariates that leave a few sightings to stand for most of the groups.
void warnOfHeavyWeights(const std::vector<double> &weights, const Progress &progress);

} // namespace ppkrige
