#pragma once

#include <Eigen/Core>

namespace ppkrige {

/// t' system⁻¹ t for each row t of the targets. Only the system's lower triangle is read. `condition` is about its
/// condition number, and sets the precision to work in.
Eigen::VectorXd quadraticForms(const Eigen::MatrixXd &system, const Eigen::MatrixXd &targets, double condition);

} // namespace ppkrige
