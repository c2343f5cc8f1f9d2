#pragma once

#include "../correlation/pair_correlation.h"
#include "../kriging/kriging.h"
#include "../loggaussian/latent_model.h"
#include "../observations/observed.h"
#include "../trend/ground.h"

namespace ppkrige {

/// Their order is released.
enum class PredictorKind { Linear, LogGaussian };

/// What is asked for, and any results of an earlier fit that are to be used instead of a new one.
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
    /// The log-Gaussian one needs the cell average, and the Mixture or LogGaussian family or else a given `latent` with
    /// the model. Otherwise the linear one is fitted, and the log says why.
    PredictorKind predictor = PredictorKind::Linear;
    std::optional<LatentModel> latent = {};
    /// Of a trend that is fitted.
    EffectShape effects = EffectShape::Straight;
    /// The survey holds only the points near a tile, so nothing is learnt from them that `latent` holds.
    bool partial = false;

    /// `predictor`, if the other options allow it.
    PredictorKind possiblePredictor() const;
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
    /// Present if the model was fitted, and to enough points to have one.
    std::optional<PairCorrelation> estimate;
    /// As in the options.
    std::optional<double> level = {};
    /// The variance of a count over its mean, if the intensity were even. It is one for single points, and Σc²/Σc
    /// for groups or weights of size c.
    double dispersion = 1;
    /// If a fit found no clustering: the term that came closest. The errors of totals allow for it.
    Gaussian unproven = {0, 1};
    /// Present under the log-Gaussian predictor.
    std::optional<LatentModel> latent = {};
    /// Present if the model was fitted, and then whether the data show any, beyond the trend.
    std::optional<bool> showsClustering = {};
    /// Of the mean plot, if the model is of samples. Their noise is that of plots of this size.
    double plotExposure = 0;

    bool wasFitted() const { return estimate || showsClustering; }
    Prior prior() const { return {model, covariance, intensity, dispersion}; }
    /// That model, unless there is none or it is flat.
    const LatentModel *varyingField() const { return latent && !latent->flat() ? &*latent : nullptr; }
    bool isOfDistricts() const { return latent && latent->districts.ofEffects > 0.5; }
    /// The pair correlation that errors go by. It is `model`, unless that is no account of a field's clustering: the
    /// pairs showed none, or are those of samples.
    ModelPtr correlation() const;
    /// A model with the range and the detail of the map.
    ModelPtr outline() const;
    /// The shortest length that the map's cells should resolve.
    double detail() const;
    /// How far away data still bear on the map.
    double margin(double finestScale = 0) const;
};

/// Fits the trend and the pair correlation, as far as they are not given, and logs them.
SurveyModel fitSurvey(const Observed &observed, const ModelOptions &options, const Progress &progress = {});
SurveyModel fitSurvey(const Survey &survey, const ModelOptions &options, const Progress &progress = {});

} // namespace ppkrige
