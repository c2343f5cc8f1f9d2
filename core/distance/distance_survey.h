#pragma once

#include "../survey/survey.h"
#include "conventional.h"
#include "transects.h"

#include <optional>

namespace ppkrige {

class DetectionDesign;
class SizeMap;

/// Something of a sighting that bears on how far it can be seen.
struct DetectionCovariate {
    std::string name;
    /// Empty for a number.
    std::vector<std::string> classes = {};
};

/// The nests, dung or cues that one animal stands for.
struct Signs {
    double perAnimal = 1;
    double standardError = 0;

    double relativeVariance() const { return square(standardError / perAnimal); }
};

struct DistanceOptions {
    /// From each sighting's place to its transect. Otherwise the sightings hold their distances.
    bool measure = false;
    /// Zero leaves out the furthest 5 % of the distances from lines, and 10 % of those from points.
    double truncation = 0;
    Detection detection = Detection::BetterByAic;
};

/// All that may be told of how a survey was made.
struct DistanceProtocol : DistanceOptions {
    /// Nothing nearer was searched.
    double leftTruncation = 0;
    /// Their edges, which the truncations must be among. Without them, distances that are the middles of a few bands
    /// are recognised as such.
    std::vector<double> bands = {};
    std::vector<DetectionCovariate> covariates = {};
    /// If the sightings are of signs, all results are of animals.
    std::optional<Signs> signs = {};
};

/// Sightings and transects, as counts that the rest of the core can map.
struct DistanceSurvey {
    /// The groups in each segment, whose effort is its visits times the detection probability. Segments overlap where
    /// transects bend or cross, so the window should be set to the union of `strips`. With covariates, a group counts
    /// by its weight.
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
    /// For one stratum.
    ConventionalEstimate conventional;

    struct Counted {
        Index segment = 0;
        /// The survey's probability of detection over its own.
        double weight = 1;
        /// Of the logarithm of its own, as for DetectionFit::varianceOf(). Empty without covariates.
        std::vector<double> slopes = {};
    };
    /// For each of the sightings.
    std::vector<Counted> counted;
    std::shared_ptr<const DetectionDesign> design;
    std::optional<Signs> signs;

    const DetectionFit &detection() const { return fits.front(); }
    /// The other key function with the same covariates. Null if it was not tried.
    const DetectionFit *rival() const;
    /// What the fit of the detection function gives to the variance of the individuals, over their square, if those in
    /// each segment count by a factor.
    double varianceOfDetection(const std::function<double(Index)> &factorOf) const;
    /// The metres walked, or the visits to points.
    double effort() const;
    /// In words, such as "that between 20 transects".
    std::string basisOfEncounterError() const;
};

/// Fits the detection function, and logs it. Throws InputError if the distances cannot be what they are given as.
DistanceSurvey surveyByDistance(std::vector<Sighting> sightings, const Transects &logged,
                                const DistanceOptions &options = {}, const Progress &progress = {});
DistanceSurvey surveyByProtocol(std::vector<Sighting> sightings, const Transects &logged, const DistanceProtocol &given,
                                const Progress &progress = {});

} // namespace ppkrige
