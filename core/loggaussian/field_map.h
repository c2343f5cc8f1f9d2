#pragma once

#include "../kriging/lattice.h"
#include "posterior.h"

#include <optional>

namespace ppkrige {

class Routes;

/// The terms of a field from some scale up, in each cell.
struct FieldMap {
    /// Of the logarithm of the ratio: roughly what the counts leave, by the spectral approximation.
    Raster variance() const;
    /// For a ratio that is multiplied by this power of another.
    void addVarianceOf(const FieldMap &other, double power);

    /// The expectation of the intensity over its mean. It is one far from data.
    Raster ratio;
    /// The variance without the counts, and the part that they explain. Most maps never need that on the cells, so it
    /// stays on the squares that the field was solved on, if there are any.
    double priorVariance = 0;
    Raster explained;
    std::optional<CoarseLattice> squares = {};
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
