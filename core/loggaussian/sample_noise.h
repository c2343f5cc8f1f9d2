#pragma once

#include "../simulation/random.h"
#include "latent_model.h"
#include "likelihood.h"

#include <memory>

namespace ppkrige {

// What follows from a SampleNoise. Values, exposures and means are in its units.

std::shared_ptr<const Likelihood> likelihoodOf(const SampleNoise &noise);

/// What that leaves out of a value's log-probability, or for an amount above zero its log-density.
double logConstantOf(const SampleNoise &noise, double value, double exposure);

double drawSample(const SampleNoise &noise, double mean, Random &random);

} // namespace ppkrige
