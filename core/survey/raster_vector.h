#pragma once

#include "raster.h"

#include <Eigen/Core>

namespace ppkrige {

/// A view of the cells, which the raster must outlive.
inline Eigen::Map<const Eigen::VectorXd> vectorOf(const Raster &values) { return {values.begin(), values.size()}; }

} // namespace ppkrige
