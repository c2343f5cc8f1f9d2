#pragma once

#include "../predictor.h"

namespace ppkrige {

/// The paper's kriging, with the Poisson noise filtered out.
class LinearPredictor : public Predictor {
public:
    using Predictor::Predictor;

    Prediction predict(const Grid &grid, const MapOptions &options, const Progress &progress) const override;
    std::unique_ptr<Forecaster> forecaster(const Grid &grid, double memory, const Progress &progress) const override;

    void logLimits(const Progress &progress) const override;
    double range() const override { return fitted().model->flat() ? +infinity : fitted().model->range(); }
    std::function<double(double)> correlationAsSeen(const Progress & /*progress*/) const override
    {
        return [model = fitted().model](double r) { return 1 + model->excess(r); };
    }
};

} // namespace ppkrige
