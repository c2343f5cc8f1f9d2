#pragma once

#include "../survey/raster.h"
#include "../survey/window.h"

#include <cstdint>
#include <optional>

namespace ppkrige {

/// Their order is released.
enum class Process { Poisson, Thomas, MaternCluster, LogGaussian, HardCore };

struct ProcessOptions {
    Process process = Process::Poisson;
    /// Of the points that result.
    double intensity = 0;
    /// Thomas: the offspring's standard deviation. Matérn cluster: the radius. Log-Gaussian: the scale of the
    /// covariance. Hard core: the least distance.
    double scale = 0;
    /// The mean number of offspring of a parent.
    double clusterSize = 0;
    /// Of the logarithm of a log-Gaussian intensity.
    double variance = 0;
};

struct Simulation {
    PointPattern points;
    /// The mean over each cell of the intensity that the points were drawn from.
    Raster intensity;
};

/// A stationary process as seen through the window: parents and rivals outside it have their full effect.
/// The points do not depend on `truth`, the grid of the intensity. A hard core has no such intensity.
Simulation simulate(const Window &window, const ProcessOptions &options, std::uint64_t seed,
                    const std::optional<Grid> &truth = {}, const Progress &progress = {});

} // namespace ppkrige
