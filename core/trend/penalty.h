#pragma once

#include "trend.h"

#include <Eigen/Core>

namespace ppkrige {

/// Information that is the difference of two large matrices can come out a little indefinite. This mends it.
Eigen::MatrixXd madePositive(const Eigen::MatrixXd &information);

/// The precision of the normal prior on a trend's coefficients, with the intercept last. It allows a factor of e² for
/// a class, or for a standard deviation of a measurement's effect, and holds each curve to a smoothness of its own.
class Penalty {
public:
    /// `products` are the means of the products of the columns over the surveyed ground.
    Penalty(const Trend &trend, const Eigen::MatrixXd &products);

    const Eigen::MatrixXd &matrix() const { return m_matrix; }
    bool hasCurves() const { return !m_curves.empty(); }

    /// Sets each smoothness by its marginal likelihood (Wood and Fasiolo, 2017), for a likelihood with this score and
    /// information at the coefficients. Its scores vary as `scoreCovariance` says, or else as the information does.
    void smooth(const Eigen::VectorXd &coefficients, const Eigen::VectorXd &score, const Eigen::MatrixXd &information,
                const Eigen::MatrixXd &scoreCovariance = {});

private:
    struct Curve {
        Index first;
        /// ∫ f''² as a quadratic form in the bends.
        Eigen::MatrixXd roughness;
        double weight = 1e-3;
    };
    void assemble();

    Eigen::MatrixXd m_ridge;
    std::vector<Curve> m_curves;
    Eigen::MatrixXd m_matrix;
};

} // namespace ppkrige
