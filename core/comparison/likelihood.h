#pragma once

#include "pairing.h"

namespace ppkrige {

/// What a tally says of the logarithm of the ratio there, if its points are independent.
///
/// Given their number, each is a case with the chance logistic(logarithm + offset). Against people, the cases are a
/// Poisson count with the mean people × exp(logarithm + offset).
struct Likelihood {
    Likelihood(const Pairing &pairing, const Tally &tally, double logRatio);

    double value = 0;
    /// Its slope: the cases less their expectation.
    double residual = 0;
    /// The variance of that.
    double information = 0;
    /// That a point is a case. Among people it is next to zero.
    double chance = 0;
};

/// One value for each tally, as a raster of one row, which is what the solver takes.
Raster perTally(const Pairing &pairing, double value = 0);
Raster valuesOf(const Pairing &pairing, double Tally::*member);

/// The constant that, added to `base` unless that is empty, leaves residuals which sum to `total`.
double levelOf(const Pairing &pairing, const Raster &base = {}, double total = 0);

/// Of each tally, under the overall ratio.
Raster informationOf(const Pairing &pairing);

/// Counts the patterns in these units, and leaves their ratio as it was.
void rescale(Tally &tally, double caseUnit, double controlUnit);

} // namespace ppkrige
