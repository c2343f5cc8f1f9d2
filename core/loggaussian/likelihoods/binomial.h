#pragma once

#include "../../support/clamped_exp.h"
#include "../vectorised_likelihood.h"

#include <cmath>

namespace ppkrige {

/// The successes among trials that each have the odds exp η.
struct BinomialLikelihood : VectorisedLikelihood<BinomialLikelihood> {
    Contribution at(double successes, double trials, double predictor) const override
    {
        const double odds = clampedExp(predictor);
        const double ofFailure = 1 / (1 + odds);
        const double ofSuccess = odds * ofFailure;
        return {successes * predictor + trials * std::log(ofFailure),
                successes * ofFailure - (trials - successes) * ofSuccess, trials * ofSuccess * ofFailure};
    }
};

} // namespace ppkrige
