#include "tweedie.h"

#include "../../support/numbers.h"
#include "../../support/special_functions.h"

#include <algorithm>

namespace ppkrige {

/// The series over the number of gamma variables, summed outwards from its largest term (Dunn and Smyth, 2005).
double TweedieLikelihood::logConstant(double amount) const
{
    if (amount <= 0)
        return 0;
    const double shape = (2 - m_power) / (m_power - 1);
    const double likeliest = std::pow(amount, 2 - m_power) / (m_dispersion * (2 - m_power));
    // With so many, the saddlepoint approximation is within a thousandth.
    if (likeliest * std::min(shape, 1.0) > 200)
        return likeliest / (m_power - 1) - std::log(2 * pi * m_dispersion * std::pow(amount, m_power)) / 2;

    const double logRate = (1 + shape) * std::log(likeliest) + shape * std::log(shape);
    const auto logTerm = [&](Index number) {
        const auto parts = static_cast<double>(number);
        return parts * logRate - logGamma(parts + 1) - logGamma(parts * shape);
    };
    const Index peak = std::max<Index>(1, std::llround(likeliest));
    const double largest = logTerm(peak);
    double sum = 1;
    for (const Index step : {-1, 1}) {
        double term = 1;
        for (Index number = peak + step; number >= 1 && term > 1e-9; number += step)
            sum += term = std::exp(logTerm(number) - largest);
    }
    return largest + std::log(sum / amount);
}

} // namespace ppkrige
