#pragma once

#include "../loggaussian/latent_model.h"
#include "../loggaussian/observation_operator.h"
#include "../observations/observed.h"

namespace ppkrige {

/// A survey as the values of a likelihood. This is where its noise is settled, for the fit of a field and for its map
/// alike: groups count once, and samples have their own distribution.
class EffectiveCounts {
public:
    /// Of the model it takes the groups and the noise. The survey must outlive this.
    EffectiveCounts(const Observed &observed, const LatentModel &latent, double dispersion, const Progress &progress);

    Observations bin(const Grid &grid, const Raster &weight, const Progress &progress) const;
    /// From those to values whose exposure is what they would be at this intensity of their own.
    ObservationOperator atIntensity(Observations binned, double intensity) const;

    bool areSamples() const { return m_samples.has_value(); }
    SampleNoise samples() const { return m_samples.value_or(SampleNoise()); }
    /// The variance of a number of individuals over its mean, if the intensity were known: over the whole survey, and
    /// where the intensity is this. `groupSize` is the mean there, or zero if sizes do not vary.
    double dispersion() const { return m_dispersion; }
    double dispersionAt(double intensity, double groupSize) const;
    /// Of samples at this intensity: the variance of the logarithm of their means, by what they vary beyond chance.
    double patchinessAt(double intensity) const;
    /// The step in which a total can vary, if it has this dispersion.
    double grain(double dispersion) const;

private:
    const Survey &survey() const { return m_changed ? *m_changed : m_observed.units(); }

    Observed m_observed;
    std::optional<GroupSizes> m_groups;
    std::optional<SampleNoise> m_samples;
    std::optional<PlotNoise> m_plotNoise;
    double m_dispersion;
    /// Unseen ground is as noisy as if it were searched in plots of the mean exposure.
    double m_plotExposure = 0;
    std::optional<Survey> m_changed;
};

} // namespace ppkrige
