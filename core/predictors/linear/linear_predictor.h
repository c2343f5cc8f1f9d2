#pragma once

#include "../predictor.h"

namespace ppkrige {

/// The paper's kriging, with the Poisson noise filtered out.
class LinearPredictor : public Predictor {
public:
    LinearPredictor(const Survey &survey, const SurveyModel &fitted) : m_survey(survey), m_fitted(fitted) {}

    Prediction predict(const Grid &grid, const MapOptions &options, const Progress &progress) const override;
    std::unique_ptr<Forecaster> forecaster(const Grid &grid, double memory, const Progress &progress) const override;

private:
    const Survey &m_survey;
    const SurveyModel &m_fitted;
};

} // namespace ppkrige
