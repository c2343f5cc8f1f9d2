#pragma once

#include "../simulation/simulate.h"
#include "latent_model.h"

namespace ppkrige {

/// A fitted model, as far as a pattern can be drawn from it.
struct FittedProcess {
    /// Without a latent model, the log-Gaussian field that is nearest to this pair correlation is taken.
    ModelPtr correlation;
    double dispersion = 1;
    std::optional<LatentModel> latent;
    /// The mean over the window.
    double intensity = 0;
    /// Of the usual plot, for a model of samples.
    double plotExposure = 0;
};

/// A pattern like the one that was surveyed. Its clumps give plots of the usual size the noise that the samples had.
/// Whole counts come as one point for each individual. Throws InputError for a model of points that keep apart.
Simulation simulateFitted(const Window &window, const FittedProcess &process, std::uint64_t seed,
                          const std::optional<Grid> &truth = {}, const Progress &progress = {});

} // namespace ppkrige
