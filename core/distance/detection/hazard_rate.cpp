#include "key_functions.h"

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <cmath>

namespace ppkrige {

double HazardRate::at(double distance) const
{
    return distance > 0 ? -std::expm1(-std::pow(m_scale / distance, m_shape)) : 1;
}

double HazardRate::logAt(double distance) const
{
    const double chance = at(distance);
    return chance > 1e-300 ? std::log(chance) : m_shape * std::log(m_scale / distance);
}

double HazardRate::integral(Sampler sampler, double upTo) const
{
    // In t = b log(d / σ) the curve is the same for all parameters, and below this it is one to rounding.
    constexpr double shoulder = -3.7;
    const double power = sampler == Sampler::Lines ? 1 : 2;
    const auto areaWithin = [&](double t) { return std::pow(m_scale, power) * std::exp(power * t / m_shape) / power; };
    const auto integrand = [&](double t) { return -std::expm1(-std::exp(-t)) * areaWithin(t) * power / m_shape; };
    if (upTo <= 0)
        return 0;
    const double last = m_shape * std::log(upTo / m_scale);
    double sum = areaWithin(std::min(last, shoulder));
    for (int panel = 0; shoulder + panel < last; ++panel)
        sum += boost::math::quadrature::gauss<double, 10>::integrate(integrand, shoulder + panel,
                                                                     std::min(shoulder + panel + 1, last));
    return sum;
}

std::unique_ptr<DetectionFunction> HazardRate::with(const std::vector<double> &parameters) const
{
    return std::make_unique<HazardRate>(parameters.at(0), parameters.at(1));
}

std::string HazardRate::describe() const { return text("scale {} m, shape {}", m_scale, m_shape); }

} // namespace ppkrige
