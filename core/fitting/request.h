#pragma once

#include "survey_model.h"

namespace ppkrige {

/// What is asked of a model, whether it is fitted or saved. Each is as in ModelOptions.
struct ModelRequest {
    Family family;
    double maxDistance;
    Covariance covariance;
    bool logGaussian;
    EffectShape effects;
    std::optional<double> intensity;
    std::optional<double> level;
    bool partial;
};

/// What an earlier fit found.
struct SavedModel {
    ModelPtr model;
    Trend trend;
    double dispersion;
    std::optional<LatentModel> latent;
};

} // namespace ppkrige
