#pragma once

#include "../predictor.h"

namespace ppkrige {

/// Kriging of the logarithm of the intensity: a positive map, sharp on dense ground and smooth on empty ground.
class LogPredictor : public Predictor {
public:
    /// The model must have a varying field.
    using Predictor::Predictor;

    Prediction predict(const Grid &grid, const MapOptions &options, const Progress &progress) const override;
    std::unique_ptr<Forecaster> forecaster(const Grid &grid, double memory, const Progress &progress) const override;

    double range() const override;
    std::function<double(double)> correlationAsSeen(const Progress &progress) const override;
    std::shared_ptr<const Resurvey> resurvey(const Progress &progress) const override;
};

} // namespace ppkrige
