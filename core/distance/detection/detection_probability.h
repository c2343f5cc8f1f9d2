#pragma once

#include "../../support/numbers.h"
#include "detection_fit.h"

namespace ppkrige {

/// The number of the band that holds a distance.
Index bandOf(double distance, const std::vector<double> &edges);

/// DetectionFunction::integral() from one distance to another. It is above zero even where the difference cancels.
double integralBetween(const DetectionFunction &function, Sampler sampler, double from, double to);

/// The mean of g over the searched ground.
double probabilityOn(const Distances &frame, const DetectionFunction &function);

/// The share of the sightings to expect within a distance.
double shareSeenWithin(double distance, const Distances &frame, const DetectionFunction &function);

/// At each of some distances: the mean g of all groups that were there, seen or not.
std::vector<double> meanDetection(const DetectionFit &fit, const Distances &distances, const std::vector<double> &at);

} // namespace ppkrige
