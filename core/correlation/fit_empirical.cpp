#include "family_fits.h"

#include "families.h"
#include "hankel.h"

#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

/// Moves `excess` to the nearest table, by area, that has g >= 0 and no spectrum under `bound`: projections on each
/// violated constraint in turn. The last value stays zero.
void raiseSpectrum(const std::vector<double> &r, std::vector<double> &excess, double bound, const Progress &progress)
{
    const std::vector<std::vector<double>> transform = hankelWeights(r);
    const std::vector<double> &areas = transform.front();
    const std::size_t free = r.size() - 1;
    constexpr int mostSweeps = 300;
    for (int sweep = 0; sweep < mostSweeps; ++sweep) {
        progress.check();
        bool moved = false;
        for (const std::vector<double> &row : transform) {
            const double spectrum = std::inner_product(row.begin(), row.end(), excess.begin(), 0.0);
            if (spectrum >= bound)
                continue;
            double norm = 0;
            for (std::size_t k = 0; k < free; ++k)
                norm += square(row[k]) / areas[k];
            // Aiming a little inside the bound ends the sweeps in a finite number.
            for (std::size_t k = 0; k < free; ++k)
                excess[k] = std::max(-1.0, excess[k] + (0.95 * bound - spectrum) / norm * row[k] / areas[k]);
            moved = true;
        }
        if (!moved)
            return;
    }
}

std::shared_ptr<EmpiricalModel> tableOf(const std::vector<double> &r, std::vector<double> excess, double share)
{
    for (double &value : excess)
        value = 1 + share * value;
    return std::make_shared<EmpiricalModel>(r, std::move(excess));
}

} // namespace

ModelPtr fitEmpirical(const PairCorrelation &estimate, double clusterRange, double peakIntensity,
                      const Progress &progress)
{
    // Repulsion, which a mixture does not see, is over within a few spacings of the points.
    const double spacing = 1 / std::sqrt(estimate.intensity());
    const double end = std::min(std::max(clusterRange, 2.5 * spacing), estimate.visibleDistance());
    constexpr int steps = 64;
    const double halfWidth = std::max(estimate.defaultHalfWidth(), 1.5 * end / steps);

    std::vector<double> r(steps + 1);
    std::vector<double> excess(steps + 1);
    for (int k = 0; k <= steps; ++k) {
        r[k] = end * k / steps;
        // Plots have no pairs at most distances, so the kernel widens until it finds some.
        double g = noData;
        for (int doubling = 0; std::isnan(g) && doubling < 8; ++doubling)
            g = estimate.at(r[k], std::ldexp(halfWidth, doubling));
        const double taper = 2 * k <= steps ? 1 : square(std::sin(pi * k / steps));
        excess[k] = std::isnan(g) || k == steps ? 0 : taper * (g - 1);
    }

    const double bound = -(1 - spectrumFloor) / peakIntensity;
    raiseSpectrum(r, excess, bound, progress);
    const auto model = tableOf(r, excess, 1);
    return model->lowestSpectrum() >= bound ? model : tableOf(r, excess, bound / model->lowestSpectrum());
}

} // namespace ppkrige
