#include "index_fit.h"

#include "../support/special_functions.h"

#include <cmath>

namespace ppkrige {

IndexFit::IndexFit(const std::vector<double> &times, VectorXd totals)
    : m_totals(std::move(totals)), m_times(VectorXd::Map(times.data(), length(times))),
      m_squaredErrors(VectorXd::Zero(length(times)))
{
    m_times.array() -= m_times.dot(m_totals) / m_totals.sum();
    // The mean time rises with the slope.
    double highest = 100 / (times.back() - times.front());
    double lowest = -highest;
    for (int halving = 0; halving < 50; ++halving) {
        m_slope = (lowest + highest) / 2;
        m_fitted = (m_slope * m_times).array().exp();
        (m_fitted.dot(m_times) < 0 ? lowest : highest) = m_slope;
    }
    m_fitted *= m_totals.sum() / m_fitted.sum();
    m_influence = m_times / m_fitted.dot(m_times.cwiseAbs2());
}

double IndexFit::add(const VectorXd &relativeErrors)
{
    const VectorXd errors = m_totals.cwiseProduct(relativeErrors);
    const double ofSlope = m_influence.dot(errors);
    ++m_draws;
    m_squaredErrors += relativeErrors.cwiseAbs2();
    m_squaredSlopes += square(ofSlope);
    m_squaredResiduals +=
        (errors.array() - m_fitted.array() * (errors.sum() / m_fitted.sum() + ofSlope * m_times.array()))
            .square()
            .sum();
    return ofSlope;
}

double IndexFit::varianceOfWandering() const
{
    const auto periods = static_cast<double>(m_totals.size());
    const VectorXd residuals = m_totals - m_fitted;
    const double excess = residuals.squaredNorm() - m_squaredResiduals / m_draws;
    if (periods < 3 || !(excess > 0))
        return 0;
    const double variance = excess * periods / (periods - 2) / m_fitted.squaredNorm();
    // Runs of good and bad periods, as in seasons or an epidemic, tell less than as many separate ones.
    const Index pairs = residuals.size() - 1;
    const double correlation = std::clamp(residuals.head(pairs).dot(residuals.tail(pairs)) / excess, 0.0, 0.8);
    return variance * m_influence.cwiseProduct(m_fitted).squaredNorm() * (1 + correlation) / (1 - correlation);
}

double IndexFit::marginOfWandering(double confidence) const
{
    const double variance = varianceOfWandering();
    return variance > 0
               ? studentQuantile(static_cast<double>(m_totals.size()) - 2, (1 + confidence) / 2) * std::sqrt(variance)
               : 0;
}

AbundanceIndex IndexFit::index(double confidence) const
{
    const double score = normalQuantile((1 + confidence) / 2);
    const auto estimate = [](double value, double relativeError, double margin) {
        return AbundanceIndex::Estimate{
            value, value * relativeError, {value * std::exp(-margin), value * std::exp(margin)}};
    };
    AbundanceIndex index;
    if (!(m_totals.sum() > 0)) {
        index.totals.resize(m_totals.size());
        return index;
    }
    for (Index period = 0; period < m_totals.size(); ++period) {
        const double error = std::sqrt(m_squaredErrors[period] / m_draws);
        index.totals.push_back(estimate(m_totals[period], error, score * error));
    }
    const double variance = m_squaredSlopes / m_draws;
    if (m_totals.size() > 1)
        index.trend = estimate(std::exp(m_slope), std::sqrt(variance + varianceOfWandering()),
                               std::hypot(score * std::sqrt(variance), marginOfWandering(confidence)));
    return index;
}

} // namespace ppkrige
