#pragma once

#include "../loggaussian/observation_operator.h"
#include "pairing.h"

namespace ppkrige {

/// What a tally says of the logarithm of the ratio there, if its points are independent.
///
/// Given their number, each is a case with the probability logistic(logarithm + offset). Against people, the cases are
/// a Poisson count with the mean people × exp(logarithm + offset).
Contribution contributionOf(const Pairing &pairing, const Tally &tally, double logRatio);
/// The same for all, where the logarithm is `base` plus the linear predictor.
ObservationOperator observationsOf(const Pairing &pairing, Raster base);

/// One value for each tally, in a row.
Raster perTally(const Pairing &pairing, double value = 0);
Raster valuesOf(const Pairing &pairing, double Tally::*member);

/// The constant that, added to `base` unless that is empty, leaves residuals which sum to `total`.
double levelOf(const Pairing &pairing, const Raster &base = {}, double total = 0);

/// Of each tally, under the overall ratio.
Raster informationOf(const Pairing &pairing);

/// Throws InputError if a solve for the ratio did not converge.
void requireConverged(bool converged);

/// Counts the patterns in these units, and leaves their ratio as it was.
void rescale(Tally &tally, double caseUnit, double controlUnit);

/// For each tally, Σ numerator / Σ denominator over the `count` nearest whose denominator is above zero. It may be one
/// of them itself.
Raster ratioAround(const Pairing &pairing, const Raster &numerators, const Raster &denominators, Index count,
                   const Progress &progress);

/// Each tally with each of its four nearest, so most pairs come twice.
std::vector<std::pair<Index, Index>> neighbouringPairs(const Pairing &pairing, const Progress &progress);

} // namespace ppkrige
