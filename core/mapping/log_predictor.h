#pragma once

#include "../loggaussian/field_map.h"
#include "linear_predictor.h"

namespace ppkrige {

/// Kriging of the logarithm of the intensity: a positive map, sharp on dense ground and smooth on empty ground.
class LogPredictor : public Predictor {
public:
    LogPredictor(const Survey &survey, const SurveyModel &fitted, const LatentModel &latent)
        : m_survey(survey), m_fitted(fitted), m_latent(latent), m_linear(survey, fitted)
    {
    }

    Prediction predict(const Grid &grid, const MapOptions &options, const Progress &progress) const override;
    /// Counts are forecast by the linear predictor, which is unbiased whatever the law of the intensity.
    std::unique_ptr<Forecaster> forecaster(const Grid &grid, double memory, const Progress &progress) const override
    {
        return m_linear.forecaster(grid, memory, progress);
    }

private:
    /// With more weight for the plots whose counts are less noisy than the dispersion says.
    Observations weighedCounts(const Observations &observations, const Raster &weight, const Progress &progress) const;
    /// Of the counts, or of the places times their size.
    std::optional<FieldMap> mapIndividuals(const Observations &observations, const Raster &weight,
                                           const MapOptions &options, const Progress &progress) const;
    void drawGapsToLinear(FieldMap &map, const Observations &observations, double finestScale,
                          const Progress &progress) const;
    Raster relativeSquaredError(const FieldMap &map, const Prediction &prediction, const Block &wanted) const;

    const Survey &m_survey;
    const SurveyModel &m_fitted;
    const LatentModel &m_latent;
    LinearPredictor m_linear;
};

} // namespace ppkrige
