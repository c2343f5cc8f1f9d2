#pragma once

#include <Eigen/Core>

namespace ppkrige {

// Eigen's decompositions take long to compile, so that is done in one place. All matrices here are symmetric.

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Of a positive definite matrix.
VectorXd solvePositive(const MatrixXd &matrix, const VectorXd &right);
double logDeterminantOf(MatrixXd matrix);
MatrixXd inverseOf(const MatrixXd &matrix);
/// L⁻¹ right, for the Cholesky factor L of the covariance.
MatrixXd whiten(const MatrixXd &covariance, const MatrixXd &right);

struct Eigensystem {
    explicit Eigensystem(const MatrixXd &matrix);

    VectorXd values;
    MatrixXd vectors;
};

/// Information that is the difference of two large matrices can come out a little indefinite. This mends it.
MatrixXd madePositive(const MatrixXd &information);

} // namespace ppkrige
