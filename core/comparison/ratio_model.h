#pragma once

#include "../loggaussian/latent_model.h"
#include "../trend/trend.h"
#include "noise.h"

namespace ppkrige {

/// The test of an even ratio is exact only for single points. This leaves room under one false alarm in twenty for the
/// rest.
inline constexpr double ratioSignificance = 0.02;

/// All that is learnt of the ratio of two patterns before a map's grid is chosen.
struct RatioModel {
    /// Without the tallies on which a covariate is unknown.
    Pairing pairing;
    TallyNoise noise;
    /// Over all of them: the ratio of the two intensities, or the cases per person.
    double overall = 1;
    /// The p-value of a ratio that is the same everywhere, and follows no covariate.
    double chanceIfEven = 1;
    /// By which the logarithm of the ratio varies about its trend. It has no terms if the ratio is even.
    LatentField field;
    /// It has no intercept. Its effects are estimated even if the ratio is even.
    Trend trend;
    std::vector<Covariate> covariates;
    /// Of the fit: it holds all tallies.
    Grid grid;

    /// Whether the data show that the ratio varies. If not, its map is flat.
    bool varies() const;
    Interval interval(double confidence) const;
};

/// Tests for a difference between places, fits it if there is one, and logs what it found.
RatioModel fitRatio(Pairing pairing, std::vector<Covariate> covariates = {}, EffectShape shape = EffectShape::Straight,
                    const Progress &progress = {});

} // namespace ppkrige
