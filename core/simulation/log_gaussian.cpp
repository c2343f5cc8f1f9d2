#include "../kriging/convolution.h"
#include "../support/text.h"
#include "../survey/coverage.h"
#include "../survey/grid_size.h"
#include "../survey/resample.h"
#include "processes.h"
#include "scatter.h"

#include <cmath>

namespace ppkrige {
namespace {

/// A field of unit variance and correlation exp(-r / scale), by circulant embedding: white noise on a torus, filtered
/// by the root of the covariance's spectrum.
Raster gaussianField(const Grid &grid, double scale, Random &random, const Progress &progress)
{
    const auto support = static_cast<Index>(std::ceil(8 * scale / grid.cell));
    const Index rows = fastLength(std::max(grid.rows, support) + support);
    const Index cols = fastLength(std::max(grid.cols, support) + support);
    Raster correlation({0, 0, grid.cell, rows / 2 + 1, cols / 2 + 1});
    correlation.assign([&](Index lag) {
        const Index down = lag / correlation.cols();
        return std::exp(-grid.cell / scale * std::hypot(down, lag % correlation.cols()));
    });
    Raster root = Kernel(std::move(correlation)).spectrum(rows, cols, progress);
    root.assign([&](Index k) { return std::sqrt(std::max(root[k], 0.0)); });

    Raster noise({grid.left, grid.top, grid.cell, rows, cols});
    for (Index row = 0; row < rows; ++row) {
        progress.check();
        std::generate_n(noise.row(row), cols, [&] { return random.normal(); });
    }
    // A kernel of one cell needs no padding, so this convolution's torus is the noise itself.
    Convolution(Kernel(Raster({0, 0, grid.cell, 1, 1})), rows, cols, progress)
        .filter(root, noise, 1, {}, noise, progress);
    return noise.part(grid.whole());
}

} // namespace

Simulation simulateLogGaussian(const Request &request)
{
    const ProcessOptions &options = request.options;
    const Box &bounds = request.window.bounds();
    // Fine beside the scale and the window, as far as the torus can hold both.
    const double wanted = std::min(options.scale / 16, bounds.longerSide() / 64);
    const double cell = std::max({wanted, gridOfAbout(9e6, bounds).cell, options.scale / 128});
    const Grid grid = Grid::over(bounds, std::min(cell, 100 * bounds.longerSide()));
    requireDrawable(square(16 * options.scale / grid.cell));
    if (grid.cell > options.scale / 2)
        request.progress.warn(text("The window is so wide that the random field has cells of {} m, which blur a "
                                   "scale of {} m. Use a smaller window or a larger scale.",
                                   grid.cell, options.scale));
    Raster intensity = gaussianField(grid, options.scale, request.random, request.progress);
    intensity.assign([&](Index k) {
        return options.intensity * std::exp(std::sqrt(options.variance) * intensity[k] - options.variance / 2);
    });
    const double expected = dot(intensity, coverage(request.window, grid, request.progress));
    requireDrawable(expected);
    Simulation result;
    if (const Index count = request.random.poisson(expected); count > 0)
        result.points =
            Scatter(request.window, intensity, request.progress).draw(count, request.random, request.progress);
    if (request.truth)
        result.intensity = meanOver(intensity, *request.truth, request.progress);
    return result;
}

} // namespace ppkrige
