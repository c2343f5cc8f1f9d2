#pragma once

#include "../linear/linear_predictor.h"

namespace ppkrige {

/// Kriging of the logarithm of the intensity: a positive map, sharp on dense ground and smooth on empty ground.
class LogPredictor : public Predictor {
public:
    /// The model must have a varying field.
    LogPredictor(const Survey &survey, const SurveyModel &fitted)
        : m_survey(survey), m_fitted(fitted), m_fallback(survey, fitted)
    {
    }

    Prediction predict(const Grid &grid, const MapOptions &options, const Progress &progress) const override;
    std::unique_ptr<Forecaster> forecaster(const Grid &grid, double memory, const Progress &progress) const override;

private:
    const Survey &m_survey;
    const SurveyModel &m_fitted;
    LinearPredictor m_fallback;
};

} // namespace ppkrige
