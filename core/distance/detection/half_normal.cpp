#include "key_functions.h"

#include "../../support/numbers.h"

#include <cmath>

namespace ppkrige {

double HalfNormal::at(double distance) const { return std::exp(logAt(distance)); }

double HalfNormal::logAt(double distance) const { return -square(distance / m_scale) / 2; }

double HalfNormal::integral(Sampler sampler, double upTo) const
{
    return sampler == Sampler::Lines ? m_scale * std::sqrt(pi / 2) * std::erf(upTo / m_scale / std::sqrt(2.0))
                                     : -square(m_scale) * std::expm1(logAt(upTo));
}

std::unique_ptr<DetectionFunction> HalfNormal::with(const std::vector<double> &parameters) const
{
    return std::make_unique<HalfNormal>(parameters.at(0));
}

std::string HalfNormal::describe() const { return text("scale {} m", m_scale); }

} // namespace ppkrige
