#pragma once

#include "../../support/clamped_exp.h"
#include "../../support/special_functions.h"
#include "../vectorised_likelihood.h"

#include <cmath>

namespace ppkrige {

/// A count with the mean μ = exposure × exp η and the variance μ + dispersion × μ². It tends to Poisson's.
class NegativeBinomialLikelihood : public VectorisedLikelihood<NegativeBinomialLikelihood> {
public:
    explicit NegativeBinomialLikelihood(double dispersion) : m_dispersion(dispersion) {}

    Contribution at(double count, double exposure, double predictor) const override
    {
        const double mean = exposure * clampedExp(predictor);
        const double inflation = 1 + m_dispersion * mean;
        return {count * predictor - (count + 1 / m_dispersion) * std::log1p(m_dispersion * mean),
                (count - mean) / inflation, mean * (1 + m_dispersion * count) / (inflation * inflation)};
    }

    /// The term of the log-probability that at() leaves out.
    double logConstant(double count, double exposure) const
    {
        return count * std::log(m_dispersion * exposure) + logGamma(count + 1 / m_dispersion) -
               logGamma(1 / m_dispersion) - logGamma(count + 1);
    }

private:
    double m_dispersion;
};

} // namespace ppkrige
