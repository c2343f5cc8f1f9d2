#pragma once

#include "pairing.h"

namespace ppkrige {

/// Fits each survey of plots by itself, and sets the moments of the tallies from the plots in them. It sets none if
/// either fit fails.
void addSampleMoments(Pairing &pairing, const Survey &cases, const Survey &controls, const Progress &progress);

} // namespace ppkrige
