#pragma once

#include "model.h"
#include "pair_correlation.h"

// An estimate's lags, and a model at those, as a fit takes them.

namespace ppkrige {

/// Pools the lags into classes about 6 % wide. `sampled` comes out as the inverse of the mean noise factor.
std::vector<Lag> pooled(const std::vector<Lag> &lags);

/// Tight clusters show scales far below Stoyan's bandwidth: this goes down as far as enough distinct pairs do.
double finestScaleOf(const PairCorrelation &estimate);

/// With the pairs within each place or plot, each individual's with itself too. Those hold the dispersion.
PairCorrelation withOwnPairs(PairCorrelation estimate);

/// The model's g - 1 at each lag, blurred by its spread.
std::vector<double> excessAt(const Model &model, const std::vector<Lag> &lags);

} // namespace ppkrige
