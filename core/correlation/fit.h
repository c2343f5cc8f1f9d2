#pragma once

#include "model.h"
#include "pair_correlation.h"

namespace ppkrige {

inline constexpr double fewestPointsToFit = 10;

/// Throws InputError if `count` points are too few to fit a model to.
void requireEnoughToFit(double count);
void requireEnoughToFit(const Survey &survey);

/// The model of a family that lies closest to the estimate, and is valid at its intensity.
/// If the data show nothing that the family can describe, the result is flat.
ModelPtr fitModel(const PairCorrelation &estimate, Family family, const Progress &progress = {});

} // namespace ppkrige
