#include "prior.h"

#include "../correlation/families.h"
#include "../support/ranges.h"

#include <cmath>

namespace ppkrige {

Kernel Prior::kernelFor(const Grid &grid, const Progress &progress) const
{
    return {*model, covariance, grid.cell, grid.rows, grid.cols, 1, progress};
}

Kernel Prior::wholeKernelFor(const Grid &grid, const Progress &progress) const
{
    const Index lags = std::max<Index>({grid.rows, grid.cols, 512});
    return {*model, covariance, grid.cell, lags, lags, 1, progress};
}

Kernel Prior::signalKernelFor(const Grid &grid, const Progress &progress) const
{
    if (!hasFineNoise())
        return model->repels() ? wholeKernelFor(grid, progress).positivePart(progress) : kernelFor(grid, progress);
    std::vector<Gaussian> terms = model->gaussians();
    // A model that is no sum of terms loses its short waves instead.
    if (terms.empty())
        return wholeKernelFor(grid, progress).positivePart(std::min(finestScale, grid.bounds().longerSide()), progress);
    eraseIf(terms, [&](const Gaussian &term) { return term.scale < finestScale || term.weight < 0; });
    return {MixtureModel(terms), covariance, grid.cell, grid.rows, grid.cols, 1, progress};
}

bool Prior::hasFineNoise() const
{
    return finestScale > 0 && !model->flat() && (model->gaussians().empty() || model->detail() < finestScale);
}

double Prior::clusterSize() const
{
    constexpr int steps = 1000;
    const double step = model->range() / steps;
    double integral = 0;
    for (int k = 0; k < steps; ++k)
        integral += 2 * pi * (k + 0.5) * square(step) * std::abs(model->excess((k + 0.5) * step));
    return groupIntensity() * integral;
}

double Prior::margin() const
{
    if (model->flat())
        return 0;
    // Kriging weights ring on past the range: a little for large clusters, and for long where the spectrum has zeros
    // or nears its bound. Those on a fully surveyed plane, summed along one axis, show how far.
    const double cell = std::max(model->detail() / 3, model->range() / 100);
    constexpr Index period = 8192;
    const Kernel kernel(*model, Covariance::CellAverage, cell, period, period);
    Raster summed({0, 0, cell, 1, kernel.table().cols()});
    for (Index down = 0; down < kernel.table().rows(); ++down)
        for (Index across = 0; across < summed.cols(); ++across)
            summed[across] += (down == 0 ? 1 : 2) * groupIntensity() * square(cell) * kernel.at(down, across);
    const Raster spectrum = Kernel(std::move(summed)).spectrum(2, period);
    Raster gain({0, 0, 1, 1, spectrum.rows()});
    gain.assign([&](Index k) { return spectrum(k, 0) / std::max(1 + spectrum(k, 0), spectrumFloor); });
    const Raster weights = Kernel(std::move(gain)).spectrum(2, period);
    Index last = weights.rows() - 1;
    while (last > 0 && std::abs(weights(last, 0)) < 1e-5 * std::abs(weights(0, 0)))
        --last;
    const double blur = model->gaussians().empty() ? 3 * finestScale : 0;
    return std::max(model->reach(), static_cast<double>(last) * cell) + blur;
}

} // namespace ppkrige
