#include "posterior.h"

#include "../kriging/mixture_product.h"
#include "../kriging/plot_averaging.h"
#include "../support/vectorised.h"

namespace ppkrige {
namespace {

struct Iterate {
    Raster weights;
    /// α'K times the first residual, as the iterations have it.
    double gain;
};

/// `means` are the cells of the information, and `perMean` is one over their sum if the mean is estimated.
template <class Cells, class Covariance>
Iterate conjugateGradients(Covariance &covariance, const Exposure &information, const Cells &means, double perMean,
                           Cells residual, double tolerance, const Progress &progress)
{
    using Real = RealOf<Cells>;
    constexpr int fewestIterations = 6;
    constexpr int mostIterations = 2000;
    const Index cells = means.size();
    // The time goes into the passes over these, so they are as few as can be. The image is (I + QK) times the
    // direction, and follows it without a product of its own.
    Cells weights(residual.grid());
    Cells direction(residual.grid());
    Cells image(residual.grid());
    Cells smoothed = Cells::unfilled(residual.grid());
    const auto timesSmoothed = [&](const Cells &values) {
        return sumOverCells(cells, [&](Index cell) { return values[cell] * smoothed[cell]; });
    };
    double previous = 0;
    Real stride = 0;
    std::vector<double> gains{0};
    for (int iteration = 1; iteration <= mostIterations; ++iteration) {
        covariance.apply(residual, smoothed, progress);
        const double energy = timesSmoothed(residual);
        if (!(energy > 1e-20))
            break;
        const auto carry = static_cast<Real>(iteration == 1 ? 0 : energy / previous);
        const auto level = static_cast<Real>(perMean > 0 ? perMean * timesSmoothed(means) : 0);
        previous = energy;
        double curvature = sumOverCells(cells, [&, carry, stride, level](Index cell) {
            weights[cell] += stride * direction[cell];
            direction[cell] = residual[cell] + carry * direction[cell];
            image[cell] = residual[cell] + means[cell] * (smoothed[cell] - level) + carry * image[cell];
            return smoothed[cell] * image[cell];
        });
        curvature += addPlotAveraging(information, smoothed, image);
        stride = static_cast<Real>(curvature > 0 ? energy / curvature : 0);
        if (stride == 0)
            break;
        forEachCell(cells, [&, stride](Index cell) { residual[cell] -= stride * image[cell]; });
        // The residual is no guide: it is mostly in the widest waves, which the counts fix far more firmly than the
        // rest. What the last third of the iterations gained tells what is left (Strakoš and Tichý, 2002).
        gains.push_back(gains.back() + stride * energy);
        if (iteration >= fewestIterations && gains.back() - gains[2 * iteration / 3] < tolerance * gains.back())
            break;
    }
    return {Raster::of(means.grid(), [&, stride](Index cell) { return weights[cell] + stride * direction[cell]; }),
            gains.back()};
}

} // namespace

NewtonStep Posterior::solve(Raster residual, double tolerance, const Progress &progress)
{
    const Raster &means = information().cells;
    const double perMean = m_mean == Mean::Estimated ? 1 / means.sum() : 0;
    const double level = perMean > 0 ? perMean * residual.sum() : 0;
    if (level != 0)
        forEachCell(means.size(), [&, level](Index cell) { residual[cell] -= level * means[cell]; });
    // One more product is cheaper than carrying the field through every iteration, and is exact.
    const auto stepOf = [&](Raster weights) {
        NewtonStep step{Raster::unfilled(grid()), std::move(weights), level};
        m_covariance->apply(step.weights, step.field, progress);
        step.level -= perMean > 0 ? perMean * dot(means, step.field) : 0;
        return step;
    };

    constexpr double finestInSingle = 0.01;
    if (MixtureProduct *mixture = m_covariance->asMixture(); mixture && !m_isStiff && tolerance >= finestInSingle) {
        Iterate rough = conjugateGradients(*mixture, information(), SingleRaster(means), perMean,
                                           SingleRaster(residual), tolerance, progress);
        NewtonStep step = stepOf(std::move(rough.weights));
        // Counts in the millions magnify the rounding, and the step then falls short of its promise.
        Raster weighed = Raster::unfilled(grid());
        weigh(information(), step.field, m_mean, weighed);
        const double gain = sumOverCells(means.size(), [&](Index cell) {
            return step.field[cell] * (2 * residual[cell] - step.weights[cell] - weighed[cell]);
        });
        m_isStiff = !(std::abs(gain - rough.gain) < finestInSingle * rough.gain);
        if (!m_isStiff)
            return step;
    }
    return stepOf(
        conjugateGradients(*m_covariance, information(), means, perMean, std::move(residual), tolerance, progress)
            .weights);
}

} // namespace ppkrige
