#include "matrices.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace ppkrige {

VectorXd solvePositive(const MatrixXd &matrix, const VectorXd &right) { return matrix.llt().solve(right); }

double logDeterminantOf(MatrixXd matrix)
{
    return 2 * Eigen::LLT<Eigen::Ref<MatrixXd>>(matrix).matrixLLT().diagonal().array().log().sum();
}

MatrixXd inverseOf(const MatrixXd &matrix)
{
    return matrix.ldlt().solve(MatrixXd::Identity(matrix.rows(), matrix.cols()));
}

MatrixXd whiten(const MatrixXd &covariance, const MatrixXd &right) { return covariance.llt().matrixL().solve(right); }

Eigensystem::Eigensystem(const MatrixXd &matrix)
{
    const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(matrix);
    values = solver.eigenvalues();
    vectors = solver.eigenvectors();
}

MatrixXd madePositive(const MatrixXd &information)
{
    const Eigensystem parts((information + information.transpose()) / 2);
    return parts.vectors * parts.values.cwiseAbs().asDiagonal() * parts.vectors.transpose();
}

} // namespace ppkrige
