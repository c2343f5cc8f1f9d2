#pragma once

#include "../loggaussian/latent_model.h"
#include "../observations/observed.h"
#include "../survey/observations.h"
#include "../survey/survey.h"

namespace ppkrige {

/// The distance between neighbouring plots, or their size if that is more. If a fair part of them lie much closer than
/// the rest, as in an intensive grid, it is theirs. Zero without plots.
double spacingOf(const std::vector<Plot> &plots, const Progress &progress);

/// From the differences between plots about `spacing` apart. Nothing if they are too few.
std::optional<PlotNoise> fitPlotNoise(const std::vector<Plot> &plots, double spacing, const Progress &progress);

/// Multiplies each plot's count and effort by `dispersion` over its own, if that is less.
Survey weighedByNoise(Survey survey, const PlotNoise &noise, double dispersion, const Progress &progress);

/// A survey as counts that vary about their means as Poisson counts do. This is where its noise is settled, for the
/// fit of a field and for its map alike: groups count once, and plots are divided by their dispersion.
class EffectiveCounts {
public:
    /// Of the model it takes the groups and the plots' noise. The survey must outlive this.
    EffectiveCounts(const Observed &observed, const LatentModel &latent, double dispersion, const Progress &progress);

    /// What is to be binned, and whether its counts are others than those observed.
    bool changesCounts() const { return m_changed.has_value(); }
    const Survey &survey() const { return m_changed ? *m_changed : m_observed.units(); }
    /// From that, binned, to effective counts whose exposure is what they would be at this intensity of its own.
    Observations atIntensity(Observations binned, double intensity) const;

    /// The variance of a number of individuals over its mean, if the intensity were known: over the whole survey, and
    /// where the intensity is this. `groupSize` is the mean there, or zero if sizes do not vary.
    double dispersion() const { return m_dispersion; }
    double dispersionAt(double intensity, double groupSize) const;

private:
    Observed m_observed;
    std::optional<GroupSizes> m_groups;
    std::optional<PlotNoise> m_plotNoise;
    double m_dispersion;
    std::optional<Survey> m_changed;
};

} // namespace ppkrige
