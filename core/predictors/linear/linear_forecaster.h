#pragma once

#include "../../kriging/local_error.h"
#include "../../kriging/uncertainty.h"
#include "../predictor.h"
#include "workspace.h"

namespace ppkrige {

class LinearForecaster : public Forecaster {
public:
    LinearForecaster(const Survey &survey, const SurveyModel &fitted, const Grid &grid, double memory,
                     const Progress &progress);

    PredictorKind madeBy() const override { return PredictorKind::Linear; }
    const Grid &grid() const override { return m_workspace.grid(); }
    const Block &wanted() const override { return m_workspace.wanted(); }
    const Ground &ground() const override { return m_workspace.ground(); }
    double intensityAt(Index cell) const override;
    CountForecast forecast(const Raster &area, const Window &beyond, const Progress &progress) const override;
    CountForecast forecastVisit(const Raster &area, const Window &beyond, const Progress &progress) const override;

private:
    /// Sums over the target, weighted by area and trend.
    struct Sums {
        double weight = 0;
        double count = 0;
        /// What the floor added to it.
        double raised = 0;
        double onMean = 0;
        double fieldError = 0;
        std::vector<double> onEffects;
    };
    double krigedAt(Index cell) const;
    double leastIntensity() const;
    CountForecast sum(const Raster &area, const Window &beyond, double floorOfCells, const Progress &progress) const;
    void addBeyond(const Raster &weights, const Window &beyond, Sums &sums, const Progress &progress) const;

    const Survey &m_survey;
    const SurveyModel &m_fitted;
    Workspace m_workspace;
    MeanInfluence m_influence;
    /// That of the errors, which allow for clustering that the fit could not rule out.
    Prior m_cautious;
    LocalError m_localError;
    /// For each effect, its column less the kriging of it; the mean is that of the kriging.
    std::vector<Surface> m_unabsorbed;
};

} // namespace ppkrige
