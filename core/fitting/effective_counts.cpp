#include "effective_counts.h"

#include "../loggaussian/field_map.h"
#include "../support/ranges.h"
#include "../survey/places.h"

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
    } else if (latent.plotNoise && !observed.isLocated()) {
        m_changed = weighedByNoise(observed.units(), *latent.plotNoise, dispersion, progress);
        // Per unit of intensity from here on, for a plot of the mean size.
        const double exposure = observed.units().searchedArea() / static_cast<double>(observed.units().plots.size());
        m_plotNoise = {latent.plotNoise->least, latent.plotNoise->perCount * exposure};
    }
}

Observations EffectiveCounts::atIntensity(Observations binned, double intensity) const
{
    return ppkrige::atIntensity(std::move(binned), intensity, m_groups ? 1 : m_dispersion);
}

double EffectiveCounts::dispersionAt(double intensity, double groupSize) const
{
    if (m_groups && groupSize > 0)
        return groupSize + m_groups->dispersion * (1 - m_groups->least / groupSize);
    return m_plotNoise ? m_plotNoise->at(intensity) : m_dispersion;
}

} // namespace ppkrige
