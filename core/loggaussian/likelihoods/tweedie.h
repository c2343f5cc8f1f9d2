#pragma once

#include "../../support/clamped_exp.h"
#include "../vectorised_likelihood.h"

#include <cmath>

namespace ppkrige {

/// An amount with the mean μ = exposure × exp η and the variance dispersion × μ^power, for a power between one and two.
/// It is the sum of a Poisson number of gamma variables, and so can be exactly zero.
class TweedieLikelihood : public VectorisedLikelihood<TweedieLikelihood> {
public:
    TweedieLikelihood(double dispersion, double power) : m_dispersion(dispersion), m_power(power) {}

    Contribution at(double amount, double exposure, double predictor) const override
    {
        const double mean = exposure * clampedExp(predictor);
        const double perAmount = mean > 0 ? std::pow(mean, 1 - m_power) / m_dispersion : 0;
        return {perAmount * (amount / (1 - m_power) - mean / (2 - m_power)), perAmount * (amount - mean),
                perAmount * ((m_power - 1) * amount + (2 - m_power) * mean)};
    }

    /// The term of the log-density that at() leaves out.
    double logConstant(double amount) const;

private:
    double m_dispersion;
    double m_power;
};

} // namespace ppkrige
