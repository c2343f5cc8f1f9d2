#pragma once

#include "../trend/regression.h"
#include "stages.h"

namespace ppkrige {

/// A survey's mean and trend, as far as they can be had without a model of its clustering.
struct FirstOrder {
    /// The trend is fitted if none is given and the survey has covariates.
    FirstOrder(const Survey &survey, Trend given, const ModelRequest &request, const Progress &progress);

    /// A fitted one with the errors that this clustering gives it, or else the given one.
    Trend trendUnder(const Model &model, double dispersion, const Progress &progress);

    Grid grid;
    /// On the ground that has effort and covariates: the points, the area times the weight, and the weight, as in
    /// SurveyModel.
    double count;
    double exposure;
    Raster weight;

private:
    Trend m_trend;
    std::optional<TrendRegression> m_regression;
};

inline bool needsTrendFitted(const Survey &survey, const Trend &given)
{
    return given.empty() && !survey.covariates.empty();
}

} // namespace ppkrige
