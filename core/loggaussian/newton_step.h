#pragma once

#include "../kriging/solver.h"
#include "covariance_operator.h"

namespace ppkrige {

/// A change of a field f, of α = K⁻¹f, and of a constant that is added to f.
struct NewtonStep {
    Raster field;
    Raster weights;
    double level = 0;
};

/// Solves (K⁻¹ + Q) f = residual, where Q is weigh() by the information: a kriging with that for its exposure.
///
/// The conjugate gradients are preconditioned by K, and carry both f and α, so that every iterate goes uphill and K is
/// never inverted. They stop when the iterations to come would add about `tolerance` of what those so far have gained.
NewtonStep newtonStep(CovarianceOperator &covariance, const Exposure &information, Mean mean, Raster residual,
                      double tolerance, const Progress &progress);

} // namespace ppkrige
