#include "penalty.h"

#include "../tuning.h"

namespace ppkrige {
namespace {

MatrixXd roughnessOf(const TrendTerm &term)
{
    constexpr int steps = 400;
    MatrixXd curvatures(steps, length(term.effects) - 1);
    for (int step = 0; step < steps; ++step)
        for (Index knot = 0; knot < curvatures.cols(); ++knot)
            curvatures(step, knot) =
                term.bend(knot, term.lowest + (term.highest - term.lowest) * (step + 0.5) / steps, 2) /
                term.effects[knot + 1].spread;
    return curvatures.transpose() * curvatures / steps;
}

} // namespace

Penalty::Penalty(const Trend &trend, const MatrixXd &products)
    : m_ridge(MatrixXd::Zero(products.rows(), products.cols()))
{
    Index first = 0;
    for (const TrendTerm &term : trend.terms) {
        const Index size = length(term.effects);
        m_ridge.diagonal().segment(first, size).setConstant(tuning::ridge);
        if (term.curved()) {
            m_ridge.block(first, first, size, size) = tuning::ridge * products.block(first, first, size, size);
            m_curves.push_back({first + 1, roughnessOf(term)});
        }
        first += size;
    }
    assemble();
}

void Penalty::assemble()
{
    m_matrix = m_ridge;
    for (const auto &[first, roughness, weight] : m_curves)
        m_matrix.block(first, first, roughness.rows(), roughness.cols()) += weight * roughness;
}

void Penalty::smooth(const VectorXd &coefficients, const VectorXd &score, const MatrixXd &information,
                     const MatrixXd &scoreCovariance)
{
    constexpr int rounds = 30;
    const MatrixXd &spread = scoreCovariance.size() == 0 ? information : scoreCovariance;
    for (int round = 0; hasCurves() && round < rounds; ++round) {
        const MatrixXd inverse = inverseOf(information + m_matrix);
        const VectorXd best = coefficients + inverse * (score - m_matrix * coefficients);
        // Where the scores vary more than the likelihood knows, each parameter must earn that much more.
        const MatrixXd parameters = inverse * spread;
        for (auto &[first, roughness, weight] : m_curves) {
            const VectorXd bends = best.segment(first, roughness.rows());
            const double earned = parameters.diagonal().segment(first, roughness.rows()).sum();
            weight = std::clamp(earned / std::max(bends.dot(roughness * bends), 1e-12), 1e-6, 1e6);
        }
        assemble();
    }
}

} // namespace ppkrige
