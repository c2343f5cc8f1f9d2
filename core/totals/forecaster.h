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

private:
    /// Sums over the target, weighted by area and trend.
    struct Sums {
        double count = 0;
        double onMean = 0;
        double fieldError = 0;
        std::vector<double> onEffects;
    };
    double relativeAt(Index cell) const;
    void addBeyond(const Raster &weights, const Window &beyond, Sums &sums, const Progress &progress) const;

    const Survey &m_survey;
    const SurveyModel &m_fitted;
    Workspace m_workspace;
    MeanInfluence m_influence;
    LocalError m_localError;
    /// For each effect, its column less the kriging of it; the mean is that of the kriging.
    std::vector<Surface> m_unabsorbed;
};

} // namespace ppkrige
