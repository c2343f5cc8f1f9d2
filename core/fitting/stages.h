#pragma once

#include "survey_model.h"

// The stages of fitSurvey().

namespace ppkrige {

/// What is asked of a model, whether it is fitted or saved. Each is as in ModelOptions.
struct ModelRequest {
    Family family;
    double maxDistance;
    Covariance covariance;
    bool logGaussian;
    EffectShape effects;
    std::optional<double> intensity;
    std::optional<double> level;
    bool partial;
    /// For finds that are too few to show their own.
    std::optional<LatentField> usualField = {};

    /// Throws InputError if a fit takes more than these, as Survey::countToFit() counts them.
    void requireEnough(double finds) const;
};

/// What an earlier fit found.
struct SavedModel {
    ModelPtr model;
    Trend trend;
    double dispersion;
    std::optional<LatentModel> latent;
};

/// Fits the pair correlation, any field, and the trend unless one is given.
SurveyModel fitNewModel(const Observed &observed, const Trend &given, const ModelRequest &request,
                        const Progress &progress);

/// Takes from the survey only what the model lacks, or what belongs to these data: the mean, a missing trend, and
/// the mean size of groups. Throws InputError for a model that cannot be theirs. It would make the kriging equations so
/// stiff that they take minutes, and their solution is no map of anything.
SurveyModel applyModel(SavedModel saved, const Observed &observed, const ModelRequest &request,
                       const Progress &progress);

/// Throws InputError for a mean, or a level far from data, that is evidently in another unit. `exposure` is the
/// searched area times effort and trend. A `partial` survey is the part near a tile, which may well be empty.
void requirePlausibleMean(const SurveyModel &given, double count, double exposure, bool partial,
                          const Progress &progress);

/// Adds a log-Gaussian model to a linear one. Given the grid that its trend was fitted on, this fits the trend again,
/// together with the field. If the fit does not converge, it warns and returns the linear model.
SurveyModel withLatentModel(SurveyModel linear, const Observed &observed, const ModelRequest &request,
                            const std::optional<Grid> &trendGrid, const Progress &progress);

/// As LatentModel has it, from a whole survey and its pair correlation.
Gaussian unresolvedTerm(const LatentModel &latent, const Model &model, const Survey &survey);

/// Tells the user each value that was fitted or given.
void logModel(const SurveyModel &fitted, const Progress &progress);

} // namespace ppkrige
