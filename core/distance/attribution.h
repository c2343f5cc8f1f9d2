#pragma once

#include "detection/detection_fit.h"
#include "segments.h"

// Which segment each sighting was made from. Where several could be meant, one is drawn by its chance. Taking the
// nearest would heap the sightings of all visits on one track, and make measured distances too short.

namespace ppkrige {

struct Attributed {
    enum class Fate { Counted, BeyondTruncation, BeyondEnds, Astray };

    Fate fate = Fate::Counted;
    Index segment = 0;
    /// NaN for one that is counted without.
    double distance = noData;
};

/// Of sightings that hold their distances. `offsets` are from each to the nearest transect.
std::vector<Attributed> attributeRecorded(const std::vector<Sighting> &sightings, const std::vector<double> &offsets,
                                          const Segments &segments, double truncation, const Progress &progress);

/// The chances follow the detection function, which is fitted to the result, so the two are found in turn.
/// `frame` gives the sampler and the truncation.
std::vector<Attributed> attributeMeasured(const std::vector<Sighting> &sightings, const std::vector<double> &offsets,
                                          const Segments &segments, const Distances &frame, Detection detection,
                                          const Progress &progress);

/// `frame` with the distances of those that count.
Distances distancesOf(const std::vector<Attributed> &attributed, Distances frame);

/// A sighting this far from every transect belongs to none, given how roughly the places are known.
double distanceAstray(double truncation, const std::vector<double> &offsets);

} // namespace ppkrige
