#include "field_map.h"

#include <cmath>

namespace ppkrige {

std::optional<FieldMap> mapField(Observations observations, const LatentField &field, double finestScale, Phase phase,
                                 const Progress &progress)
{
    // A step that changes no cell by more than this leaves a tenth of that or so.
    constexpr double tolerance = 5e-3;
    const auto owner = std::make_shared<Posterior>(std::move(observations), field, Mean::Known, phase);
    Posterior &posterior = *owner;
    if (!posterior.converge(tolerance, progress))
        return {};
    const LocalRule &rule = posterior.rule();
    const Raster &expected = posterior.expected().cells;
    FieldMap map{posterior.logRatio(), rule.explained(expected, finestScale), rule.variance(finestScale), owner};
    if (finestScale > 0) {
        LatentCovariance(field.gaussians(finestScale), 0, posterior.grid(), phase)
            .apply(posterior.weights(), map.ratio, progress);
        const Raster lift = rule.knownLift(expected, finestScale);
        map.ratio.assign([&](Index cell) { return map.ratio[cell] - lift[cell]; });
    }
    map.ratio.assign([&](Index cell) { return ratioOf(map.ratio[cell]); });
    map.variance.assign([&](Index cell) { return std::max(0.0, map.priorVariance - map.variance[cell]); });
    return map;
}

Observations atIntensity(Observations observations, double intensity, double dispersion)
{
    Raster &counts = observations.counts;
    Raster &exposure = observations.exposure.cells;
    const double perExposure = intensity / dispersion;
    counts.assign([&](Index cell) { return counts[cell] / dispersion; });
    exposure.assign([&](Index cell) { return exposure[cell] * perExposure; });
    for (BinnedPlot &plot : observations.exposure.plots) {
        plot.count /= dispersion;
        for (BinnedPlot::Part &part : plot.parts)
            part.exposure *= perExposure;
    }
    observations.searched = {};
    return observations;
}

} // namespace ppkrige
