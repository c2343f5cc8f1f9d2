#pragma once

#include "../survey/survey.h"
#include "model.h"
#include "pair_correlation.h"

namespace ppkrige {

inline bool mayRepel(Family family) { return family == Family::Inhibition || family == Family::Empirical; }

/// Throws InputError if `count` points are too few to fit a model to.
void requireEnoughToFit(double count);
void requireEnoughToFit(const Survey &survey);

/// The model of a family that lies closest to the estimate, and is valid at its intensity.
/// If the data show nothing that the family can describe, the result is flat.
ModelPtr fitModel(const PairCorrelation &estimate, Family family, const Progress &progress = {});

struct Clustering {
    ModelPtr model;
    /// The variance of a count over its mean, if the intensity were even.
    double dispersion = 1;
    /// If no clustering was found: the term that came closest, which the data neither show nor rule out.
    Gaussian unproven = {0, 1};
};

/// The same for PairCounter::betweenPlaces(), with the dispersion that goes with the model. For points that is Σc²/Σc.
/// For plots, and for places that rounding has merged, it is what the model leaves of the counts' variance.
Clustering fitClustering(const PairCorrelation &estimate, Family family, const Progress &progress = {});

} // namespace ppkrige
