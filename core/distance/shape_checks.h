#pragma once

#include "detection/detection_fit.h"

// Warnings of data that break the assumptions of distance sampling.

namespace ppkrige {

/// Too few, heaped at round numbers, rising away from the transect, or ill fitted.
void warnOfDistances(const Distances &distances, const DetectionFit &fit, const Progress &progress);

/// Large groups that are seen from further away. There is a size for each distance.
void warnOfSizeBias(const std::vector<double> &distances, const std::vector<double> &sizes, const Progress &progress);

} // namespace ppkrige
