#include "lone_cluster.h"

#include "../kriging/mixture_product.h"
#include "../tuning.h"

#include <cmath>

namespace ppkrige {

Raster LoneCluster::on(const Grid &grid) const
{
    return Raster::of(grid, [&](Index cell) {
        return tuning::clusterDeviation * std::exp(-square(distanceBetween(grid.centre(cell), centre) / scale));
    });
}

std::optional<LoneCluster> findLoneCluster(const Posterior &ratio, const Footprints &footprints, double finestScale,
                                           double widestScale, const Progress &progress)
{
    const Raster residuals = footprints.scatter(ratio.score());
    const Raster information = footprints.scatter(ratio.information().cells);
    const Grid &grid = footprints.grid();
    // About one run in a hundred passes this by chance, with a try at each tally, or at each point of the rarer kind.
    double best = std::log(100 * std::clamp(information.sum(), 10.0, 10 + static_cast<double>(ratio.score().size())));
    std::optional<LoneCluster> found;
    Raster score(grid);
    Raster variance(grid);
    for (int octave = 0; std::ldexp(finestScale, octave) <= widestScale; ++octave) {
        const double scale = std::ldexp(finestScale, octave);
        MixtureProduct({{1, scale}}, 0, grid).apply(residuals, score, progress);
        MixtureProduct({{1, scale / std::sqrt(2.0)}}, 0, grid).apply(information, variance, progress);
        for (Index cell = 0; cell < grid.size(); ++cell) {
            // The likelihood ratio of a Poisson count that exceeds its mean, which allows for the skew of rare cases.
            const double mean = std::max(variance[cell], 0.5);
            const double excess = std::abs(score[cell]);
            if (square(excess) < 2 * best * mean)
                continue;
            if (const double gain = (mean + excess) * std::log1p(excess / mean) - excess; gain > best) {
                best = gain;
                found = {grid.centre(cell), scale};
            }
        }
    }
    return found;
}

} // namespace ppkrige
