#pragma once

#include "random.h"
#include "simulate.h"

namespace ppkrige {

/// What simulate() hands to each kind of process.
struct Request {
    const Window &window;
    const ProcessOptions &options;
    const std::optional<Grid> &truth;
    Random &random;
    const Progress &progress;
};

/// Throws InputError if drawing this many points, kept or not, would take too long or too much memory.
void requireDrawable(double expected);

Simulation simulateClusters(const Request &request);
Simulation simulateLogGaussian(const Request &request);
Simulation simulateHardCore(const Request &request);

} // namespace ppkrige
