#pragma once

#include "../survey/survey.h"
#include "conventional.h"
#include "transects.h"

namespace ppkrige {

class SizeMap;

struct DistanceOptions {
    /// From each sighting's place to its transect. Otherwise the sightings hold their distances.
    bool measure = false;
    /// Zero leaves out the furthest 5 % of the distances from lines, and 10 % of those from points.
    double truncation = 0;
    Detection detection = Detection::BetterByAic;
};

/// Sightings and transects, as counts that the rest of the core can map.
struct DistanceSurvey {
    /// The groups in each segment, whose effort is its visits times the detection probability. Segments overlap where
    /// transects bend or cross, so the window should be set to the union of `strips`.
    Survey groups;
    std::vector<Window> strips;
    /// For each segment: what was seen in it, and the sample of the encounter rate that it belongs to.
    std::vector<double> individuals;
    std::vector<Index> sampleOfEach;
    bool isOneTransect = false;
    /// Those that count, each with its size.
    PointPattern sightings;
    Index beyondTruncation = 0;
    bool repeatedVisits = false;
    /// The sightings lie where the groups were, and not the observer.
    bool placesAreTrue = false;

    Distances distances;
    /// The one that is used comes first.
    std::vector<DetectionFit> fits;
    std::shared_ptr<const SizeMap> sizes;
    ConventionalEstimate conventional;

    const DetectionFit &detection() const { return fits.front(); }
    /// The metres walked, or the visits to points.
    double effort() const;
    /// In words, such as "that between 20 transects".
    std::string basisOfEncounterError() const;
};

/// Fits the detection function, and logs it. Throws InputError if the distances cannot be what they are given as.
DistanceSurvey surveyByDistance(std::vector<Sighting> sightings, const Transects &logged,
                                const DistanceOptions &options = {}, const Progress &progress = {});

} // namespace ppkrige
