#pragma once

#include "../support/matrices.h"
#include "trend.h"

namespace ppkrige {

/// The precision of the normal prior on a trend's coefficients, with the intercept last. It allows a factor of e² for
/// a class, or for a standard deviation of a measurement's effect, and holds each curve to a smoothness of its own.
class Penalty {
public:
    /// `products` are the means of the products of the columns over the surveyed ground.
    Penalty(const Trend &trend, const MatrixXd &products);

    const MatrixXd &matrix() const { return m_matrix; }
    bool hasCurves() const { return !m_curves.empty(); }

    /// Sets each smoothness by its marginal likelihood (Wood and Fasiolo, 2017), for a likelihood with this score and
    /// information at the coefficients. Its scores vary as `scoreCovariance` says, or else as the information does.
    void smooth(const VectorXd &coefficients, const VectorXd &score, const MatrixXd &information,
                const MatrixXd &scoreCovariance = {});

private:
    struct Curve {
        Index first;
        /// ∫ f''² as a quadratic form in the bends.
        MatrixXd roughness;
        double weight = 1e-3;
    };
    void assemble();

    MatrixXd m_ridge;
    std::vector<Curve> m_curves;
    MatrixXd m_matrix;
};

} // namespace ppkrige
