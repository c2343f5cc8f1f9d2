#include "simulate.h"

#include "../support/errors.h"
#include "../support/text.h"
#include "processes.h"
#include "scatter.h"

#include <cmath>

namespace ppkrige {
namespace {

void requirePositive(const std::string &name, double value)
{
    if (!(value > 0) || !std::isfinite(value))
        throw InputError(text("The {} of the process is {}, but must be a positive number.", name, value));
}

Simulation simulatePoisson(const Request &request)
{
    const double intensity = request.options.intensity;
    const Index count = request.random.poisson(intensity * request.window.area());
    return {Scatter(request.window, {}, request.progress).draw(count, request.random, request.progress),
            request.truth ? Raster(*request.truth, intensity) : Raster()};
}

} // namespace

void requireDrawable(double expected)
{
    constexpr double most = 5e7;
    if (!(expected <= most))
        throw InputError(text("The simulation would draw about {} points, and {} is the most. Check the intensity's "
                              "unit of area and the scale, or use a smaller window.",
                              expected, most));
}

Simulation simulate(const Window &window, const ProcessOptions &options, std::uint64_t seed,
                    const std::optional<Grid> &truth, const Progress &progress)
{
    progress.begin(text("Simulating the points"));
    if (window.empty())
        throw InputError(text("The window is empty. Give polygons that enclose some ground."));
    requirePositive(text("intensity"), options.intensity);
    requireDrawable(options.intensity * window.area());
    if (options.process != Process::Poisson)
        requirePositive(text("scale"), options.scale);
    Random random(seed);
    const Request request{window, options, truth, random, progress};
    switch (options.process) {
    case Process::Poisson:
        return simulatePoisson(request);
    case Process::Thomas:
    case Process::MaternCluster:
        requirePositive(text("cluster size"), options.clusterSize);
        return simulateClusters(request);
    case Process::LogGaussian:
        requirePositive(text("variance"), options.variance);
        return simulateLogGaussian(request);
    case Process::HardCore:
        return simulateHardCore(request);
    }
    throw std::logic_error("unknown process");
}

} // namespace ppkrige
