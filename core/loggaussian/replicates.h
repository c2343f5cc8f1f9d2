#pragma once

#include "../simulation/random.h"
#include "../support/matrices.h"
#include "posterior.h"

namespace ppkrige {

// Where traces have no closed form, fields from the prior are put through the same estimate as the data.

/// Observes a field with the noise of this information, and estimates it. The solve leaves an error whose χ² is about
/// `slack`.
NewtonStep estimateOf(Raster field, const Raster &information, std::shared_ptr<CovarianceOperator> covariance,
                      Random &random, double slack, const Progress &progress);

/// The evidence on some terms, from their coefficients in replicates and last in the data, one column each. It leaves
/// the explained shares to the caller.
Evidence evidenceOf(const std::vector<MatrixXd> &coefficients);

} // namespace ppkrige
