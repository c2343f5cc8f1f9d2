#include "learning.h"

#include "../support/numbers.h"

namespace ppkrige {

Learning::Learning(const MatrixXd &covariance, VectorXd counts, VectorXd weights, bool ranksMap)
    : m_start(covariance), m_counts(std::move(counts)), m_weights(std::move(weights)),
      m_variances(covariance.diagonal()), m_withTotal(covariance * m_counts)
{
    if (ranksMap)
        m_withMap = covariance.cwiseAbs2() * m_weights;
}

double Learning::gainOfTotal(const Look &look) const
{
    const auto [node, noise, counted] = look;
    const double withRest = m_withTotal[node] - counted * m_variances[node];
    return counted * (m_withTotal[node] + withRest) + square(withRest) / (m_variances[node] + noise);
}

double Learning::gainOfMap(const Look &look) const
{
    return m_withMap[look.node] / (m_variances[look.node] + look.noise);
}

void Learning::take(const Look &look)
{
    const auto [node, noise, counted] = look;
    VectorXd column = m_start.col(node);
    for (const VectorXd &earlier : m_updates)
        column -= earlier[node] * earlier;
    const VectorXd update = column / std::sqrt(column[node] + noise);
    if (m_withMap.size() > 0) {
        const VectorXd weighed = m_weights.cwiseProduct(update);
        VectorXd product = m_start.selfadjointView<Eigen::Lower>() * weighed;
        for (const VectorXd &earlier : m_updates)
            product -= earlier.dot(weighed) * earlier;
        m_withMap += update.cwiseProduct(update.dot(weighed) * update - 2 * product);
    }
    m_counts[node] -= counted;
    m_withTotal -= counted * column + update.dot(m_counts) * update;
    m_variances -= update.cwiseAbs2();
    m_updates.push_back(update);
}

} // namespace ppkrige
