#pragma once

#include "../fitting/survey_model.h"

#include <functional>

namespace ppkrige {

/// Their order is released.
enum class Method {
    /// Kriging that filters out the Poisson noise.
    Filtered,
    /// The paper's interpolator, which inside the window is each cell's count over its area.
    Interpolator
};

/// What turns a map of the things counted into one of something else, as of groups into individuals.
struct Conversion {
    /// In each cell, and its variance over its square. Its error is independent of the map's.
    Raster factor;
    Raster relativeVariance;
};

struct MapOptions {
    Method method = Method::Filtered;
    /// Zero is automatic.
    double cellSize = 0;
    /// Cuts a tile out of the grid over the region.
    std::optional<Box> extent;
    /// What the grid covers, if the region given is only the part of it near the extent.
    std::optional<Box> bounds;
    /// Negative predictions become zero.
    bool clamp = true;
    bool wantError = false;
    bool wantVariance = false;
    bool wantTrend = false;
    /// The bytes that may be used.
    double memory = infinity;
    /// Clustering finer than this is taken as noise, and left out of the map and its error.
    double finestScale = 0;
    /// Limits that hold the true intensity of a cell with this chance.
    std::optional<double> confidence = {};
    /// An intensity, for the chance that the true one exceeds it.
    std::optional<double> threshold = {};
    /// May be empty. It applies to every raster, and not to the map's `mean`.
    std::function<Conversion(const Grid &)> conversion = {};
    /// Whether errors allow for how the intensity varies within a district. Without that they are of its general level.
    bool withinDistricts = true;

    bool needsLaws() const { return confidence || threshold; }
    bool needsErrors() const { return wantError || needsLaws(); }
};

/// Per square metre and unit of effort, with no data outside the region. Rasters not asked for are empty.
struct IntensityMap {
    Raster intensity;
    Raster error;
    Raster variance;
    Raster trend;
    double mean = 0;
    /// The one that made it. A log-Gaussian model with no variance leaves the work to the linear predictor.
    PredictorKind predictor = PredictorKind::Linear;
    /// For the options' confidence.
    Raster lower = {};
    Raster upper = {};
    /// For their threshold.
    Raster exceedance = {};
};

/// Throws InputError if the options ask for a raster that this predictor does not make.
void requireOutputsOf(PredictorKind predictor, const MapOptions &options);

} // namespace ppkrige
