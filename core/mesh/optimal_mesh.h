#pragma once

#include "../correlation/model.h"
#include "bandwidth.h"

namespace ppkrige {

/// Their order is released.
enum class MeshMethod { Kernel, Neighbours, Counts, Model };

struct MeshOptions {
    MeshMethod method = MeshMethod::Kernel;
    /// The pilot's cells along the longer side of the window.
    Index gridSize = 200;
    /// Zero is Diggle's.
    double bandwidth = 0;
    /// Zero is the root of the number of points.
    Index neighbours = 0;
    /// For MeshMethod::Model.
    ModelPtr model;
    double memory = infinity;
    /// Of that model.
    double dispersion = 1;
};

struct Mesh {
    double cellSize = 0;
    /// The values used, where the method has them.
    double bandwidth = 0;
    Index neighbours = 0;
    /// With no data outside the window. The model needs none.
    Raster pilot;
    /// The mean squared error of count / area, by cell size.
    Curve error;
    /// Diggle's criterion by bandwidth, if that chose it.
    Curve criterion;
};

/// The cell size at which each cell's count over its area is closest to the intensity (Gabriel et al., section 3.3).
/// Effort and covariates play no part.
Mesh optimalMesh(const Survey &survey, const MeshOptions &options = {}, const Progress &progress = {});

/// ∫‖∇λ‖² over the window, by forward differences. `area` is each cell's area in the window.
double squaredGradient(const Raster &intensity, const Raster &area);

/// The side of a cell of area √(12 n / ∫‖∇λ‖²).
double optimalSide(double count, double squaredGradientIntegral);

} // namespace ppkrige
