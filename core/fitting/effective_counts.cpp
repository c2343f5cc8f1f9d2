#include "effective_counts.h"

#include "../loggaussian/field_map.h"
#include "../loggaussian/sample_noise.h"
#include "../support/ranges.h"
#include "../survey/barrier_grid.h"
#include "../survey/places.h"
#include "plot_noise.h"

namespace ppkrige {

EffectiveCounts::EffectiveCounts(const Observed &observed, const LatentModel &latent, double dispersion,
                                 const Progress &progress)
    : m_observed(observed), m_groups(latent.groups), m_dispersion(dispersion)
{
    if (m_groups) {
        const PointPattern &places = observed.places();
        // A saved model's may be that of other groups.
        if (!places.empty())
            m_dispersion = dispersionOf(places);
        if (anyOf(places, [](const CountedPoint &place) { return place.count != 1; })) {
            Survey &single = m_changed.emplace(places, observed.survey().window);
            for (CountedPoint &place : single.points)
                place.count = 1;
        }
        return;
    }
    // A tile may hold too few points to tell that they are at the centres of plots.
    if (latent.samples && observed.isLocated())
        m_changed = observed.countsInParts();
    if (survey().plots.empty())
        return;
    m_plotExposure = survey().searchedArea() / static_cast<double>(survey().plots.size());
    m_samples = latent.samples;
    m_plotNoise = latent.plotNoise;
    if (m_samples)
        m_dispersion = m_samples->varianceOverMean(survey().count() / static_cast<double>(survey().plots.size()));
    else if (m_plotNoise)
        m_changed = weighedByNoise(survey(), *m_plotNoise, dispersion, progress);
}

Observations EffectiveCounts::bin(const Grid &grid, const Raster &weight, const Progress &progress) const
{
    return binAmong(m_observed.survey().barriers.get(), survey(), grid, weight, areSamples(), progress);
}

ObservationOperator EffectiveCounts::atIntensity(Observations binned, double intensity) const
{
    if (m_samples)
        return {ppkrige::atIntensity(std::move(binned), intensity, m_samples->unit), likelihoodOf(*m_samples)};
    return ObservationOperator(ppkrige::atIntensity(std::move(binned), intensity, m_groups ? 1 : m_dispersion));
}

double EffectiveCounts::dispersionAt(double intensity, double groupSize) const
{
    if (m_groups && groupSize > 0)
        return groupSize + m_groups->dispersion * (1 - m_groups->least / groupSize);
    if (m_samples)
        return m_samples->varianceOverMean(intensity * m_plotExposure);
    return m_plotNoise ? m_plotNoise->at(intensity * m_plotExposure) : m_dispersion;
}

double EffectiveCounts::patchinessAt(double intensity) const
{
    return samples().patchiness(intensity * m_plotExposure);
}

double EffectiveCounts::grain(double dispersion) const
{
    return m_samples ? m_samples->grain(dispersion) : std::min(1.0, dispersion);
}

} // namespace ppkrige
