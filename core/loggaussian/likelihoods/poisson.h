#pragma once

#include "../../support/clamped_exp.h"
#include "../vectorised_likelihood.h"

namespace ppkrige {

/// A count with the mean exposure × exp η.
struct PoissonLikelihood : VectorisedLikelihood<PoissonLikelihood> {
    Contribution at(double count, double exposure, double predictor) const override
    {
        const double mean = exposure * clampedExp(predictor);
        return {count * predictor - mean, count - mean, mean};
    }
};

} // namespace ppkrige
