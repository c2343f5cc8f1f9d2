#pragma once

#include "../correlation/pair_correlation.h"
#include "../kriging/kriging.h"
#include "../trend/trend.h"

namespace ppkrige {

struct ModelOptions {
    /// Used as it is if given; otherwise one of `family` is fitted.
    ModelPtr model;
    Family family = Family::Mixture;
    /// The longest lag to fit to. Zero is a third of the window's diagonal.
    double maxDistance = 0;
    /// Fitted if it is empty and the survey has covariates. Otherwise see matchCovariates().
    Trend trend;
    Covariance covariance = Covariance::CellAverage;
    /// A known mean, per unit of effort and trend.
    std::optional<double> intensity;
    /// With that, the level that the map tends to far from data, if it is another. When both are estimated they differ,
    /// since the level gives less weight to crowded ground.
    std::optional<double> level = {};
    /// Of a given model; see SurveyModel.
    double dispersion = 1;
};

/// All that is learnt from a survey before a map's grid is chosen.
struct SurveyModel {
    ModelPtr model;
    Trend trend;
    Covariance covariance = Covariance::CellAverage;
    /// Per unit of effort and trend: the known mean, or else the count over the exposure.
    double intensity = 0;
    bool intensityKnown = false;
    /// Effort times trend over the window; empty if there is neither.
    Raster weight;
    /// Present if the model was fitted.
    std::optional<PairCorrelation> estimate;
    /// As in the options.
    std::optional<double> level = {};
    /// The variance of a count over its mean, if the intensity were even. It is one for single points, and Σc²/Σc
    /// for groups or weights of size c.
    double dispersion = 1;
    /// If a fit found no clustering: the term that came closest. The errors of totals allow for it.
    Gaussian unproven = {0, 1};

    Prior prior() const { return {model, covariance, intensity, dispersion}; }
};

/// Fits the trend and the pair correlation, as far as they are not given, and logs them.
SurveyModel fitSurvey(const Survey &survey, const ModelOptions &options, const Progress &progress = {});

/// The survey without the points that lie where `weight`, unless empty, is zero or unknown.
Survey observable(Survey survey, const Raster &weight);

/// The covariates, the trend and the effort on one grid. Whatever the survey lacks is empty.
struct Ground {
    Ground(const Survey &survey, const Trend &fitted, const Grid &grid, const Progress &progress = {});

    /// Effort times trend, and no data where a covariate has none.
    Raster weight() const;
    double trendAt(Index cell) const { return trend.empty() ? 1 : trend[cell]; }

    std::vector<Raster> covariates;
    Raster trend;
    Raster effort;
};

} // namespace ppkrige
