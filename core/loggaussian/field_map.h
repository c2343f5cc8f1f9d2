#pragma once

#include "posterior.h"

namespace ppkrige {

class Routes;

/// The terms of a field from some scale up, in each cell.
struct FieldMap {
    /// The expectation of the intensity over its mean. It is one far from data.
    Raster ratio;
    /// Of its logarithm: roughly what the counts leave, by the spectral approximation, and what it is without them.
    /// Most maps never ask for the first.
    std::function<Raster()> variance;
    double priorVariance = 0;
    /// On the same cells, if errors are wanted.
    std::shared_ptr<Posterior> posterior = {};
};

struct FieldMapping {
    double finestScale = 0;
    Phase phase;
    bool forErrors = false;
    /// The cells of the whole map, of which the observations may be a tile. Few are solved for as they are.
    double wholeCells = infinity;
    /// Between the nodes, if they are not on an open plane.
    std::shared_ptr<const Routes> routes = {};
};

/// The exposure is the count to expect at the mean. Nothing if the solve does not converge.
std::optional<FieldMap> mapField(ObservationOperator data, const LatentField &field, const FieldMapping &mapping,
                                 const Progress &progress);

/// Observations of groups as those of Poisson counts, with the exposure that the functions here take.
Observations atIntensity(Observations observations, double intensity, double dispersion);

} // namespace ppkrige
