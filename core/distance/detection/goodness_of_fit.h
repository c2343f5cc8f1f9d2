#pragma once

#include "detection_fit.h"

namespace ppkrige {

/// For each distance, the share of sightings like it that the fit expects nearer. They are uniform if it is right.
std::vector<double> ranksUnder(const DetectionFit &fit, const Distances &distances);

/// Fills in the misfit and its chance.
void testFit(DetectionFit &fit, const Distances &distances);

} // namespace ppkrige
