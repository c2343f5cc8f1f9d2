#include "plot_noise.h"

#include "../observations/spacing.h"
#include "../support/parallel.h"
#include "../survey/neighbours.h"

namespace ppkrige {

Survey weighedByNoise(Survey survey, const PlotNoise &noise, double dispersion, const Progress &progress)
{
    constexpr Index plotsForDensity = 13;
    const std::vector<Point> centres = centresOf(survey.plots);
    const NeighbourIndex index(centres, progress.silent());
    std::vector<double> weights(centres.size());
    forEachRun(length(centres), plotsForDensity, progress.silent(), [&](Index begin, Index end) {
        for (Index k = begin; k < end; ++k) {
            double count = 0;
            double exposure = 0;
            for (const NeighbourIndex::Neighbour &near : index.nearest(centres[k], plotsForDensity)) {
                count += survey.plots[near.index].count;
                exposure += survey.plots[near.index].exposure();
            }
            const double density = exposure > 0 ? count / exposure : 0;
            weights[k] = std::max(1.0, dispersion / noise.at(density * survey.plots[k].exposure()));
        }
    });
    for (std::size_t k = 0; k < weights.size(); ++k) {
        survey.plots[k].count *= weights[k];
        survey.plots[k].effort *= weights[k];
    }
    return survey;
}

} // namespace ppkrige
