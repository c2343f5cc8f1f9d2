#pragma once

#include "../kriging/uncertainty.h"
#include "../mapping/workspace.h"
#include "count_interval.h"
#include "local_error.h"

namespace ppkrige {

/// No forecast goes under this share of the mean intensity, since no count is impossible.
inline constexpr double leastShareOfMean = 0.02;

/// Forecasts the number of points on ground that was not seen.
class Forecaster {
public:
    /// The survey and the model must outlive this. `grid` is where most forecasts will be asked for.
    Forecaster(const Survey &survey, const SurveyModel &fitted, const Grid &grid, double memory,
               const Progress &progress = {});

    const Workspace &workspace() const { return m_workspace; }
    /// Per unit of effort, in a cell of the workspace.
    double intensityAt(Index cell) const;

    /// `area` is the ground in each cell of a block of the workspace. `beyond`, unless empty, is more of it that lies
    /// off the workspace, out of range of any data. May be called on several threads.
    CountForecast forecast(const Raster &area, const Window &beyond, const Progress &progress = {}) const;
    /// The same for a new visit to ground that includes the surveyed. Only the sum has a floor: one in each cell
    /// would add to what was seen there.
    CountForecast forecastVisit(const Raster &area, const Window &beyond, const Progress &progress = {}) const;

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
