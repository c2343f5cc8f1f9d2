#include "survey_model.h"

#include "../correlation/fit.h"
#include "../correlation/fit_pairs.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../survey/resample.h"
#include "../trend/regression.h"
#include "given_model.h"
#include "latent_fit.h"
#include "model_log.h"

#include <cmath>

namespace ppkrige {
namespace {

/// The trend has a grid of its own, so that it does not depend on the map's cell size.
Grid fittingGrid(const Survey &survey)
{
    double finest = finestPixel(survey.covariates);
    if (survey.effort)
        finest = std::min(finest, survey.effort->resolution());
    // Only surveyed cells cost much, so scattered plots can have a finer grid.
    const Box &bounds = survey.window.bounds();
    const double cells = std::min(2.5e5 * bounds.area() / survey.window.area(), 2e6);
    return gridOfAbout(cells, bounds, std::min(finest / 3, bounds.longerSide() / 200));
}

void warnOfGaps(const Survey &survey, const Ground &ground, const Observations &observations, const Progress &progress)
{
    for (std::size_t k = 0; k < ground.covariates.size(); ++k) {
        double missing = 0;
        for (Index cell = 0; cell < ground.covariates[k].size(); ++cell)
            missing += std::isnan(ground.covariates[k][cell]) ? observations.searched[cell] : 0;
        const double share = missing / observations.searched.sum();
        if (share > 1 - 1e-9)
            throw InputError(text(R"(The covariate "{}" has no data on the surveyed ground. Check its extent and its )"
                                  "coordinate system.",
                                  survey.covariates[k].name));
        if (share > 0)
            progress.warn(text(R"(The covariate "{}" has no data on {} % of the surveyed ground. That ground and its )"
                               "points are left out.",
                               survey.covariates[k].name, 100 * share));
    }
}

PairFit pairsUnder(const Survey &survey, const ModelOptions &options, const Raster &weight, double headroom,
                   const Progress &progress)
{
    const PairFitting fitting{options.family, options.maxDistance, weight, headroom};
    return weight.empty() ? fitPairs(survey, fitting, progress)
                          : fitPairs(observable(survey, weight), fitting, progress);
}

void adopt(PairFit pairs, SurveyModel &fitted)
{
    fitted.estimate = std::move(pairs.estimate);
    fitted.model = pairs.clustering.model;
    fitted.dispersion = pairs.clustering.dispersion;
    if (fitted.model->flat())
        fitted.unproven = pairs.clustering.unproven;
}

/// Empty if nothing stands in the way of the log-Gaussian predictor.
std::string whyOnlyLinear(const ModelOptions &options)
{
    if (options.covariance != Covariance::CellAverage)
        return text("the approximate covariances belong to it. Choose the cell average (COVARIANCE=0)");
    if (options.model && !options.latent)
        return text("the given model was made for it. Leave out MODEL, or give one of version 2 that was saved with "
                    "PREDICTOR=1");
    if (!options.model && options.family != Family::Mixture && options.family != Family::LogGaussian)
        return text("the {} model belongs to it. Choose Flexible or Log-Gaussian as PCF_MODEL",
                    labelOf(options.family));
    return {};
}

void logChoiceOfPredictor(const ModelOptions &options, const Progress &progress)
{
    const bool wanted = options.predictor == PredictorKind::LogGaussian;
    const std::string obstacle = whyOnlyLinear(options);
    if (wanted && !obstacle.empty())
        progress.inform(text("The linear predictor is used, since {} for the log-Gaussian one.", obstacle));
    if (!wanted && options.latent)
        progress.inform(
            text("The given model holds a log-Gaussian fit too, but the linear predictor is used. The maps take "
                 "PREDICTOR=1 for the other."));
}

} // namespace

PredictorKind ModelOptions::possiblePredictor() const
{
    return whyOnlyLinear(*this).empty() ? predictor : PredictorKind::Linear;
}

ModelPtr SurveyModel::outline() const { return varyingField() ? varyingField()->outline() : model; }

double SurveyModel::detail() const
{
    // A field's finest term is mostly unknown, so its map needs fewer cells to a scale.
    return (varyingField() ? 3 : 1) * outline()->detail();
}

double SurveyModel::margin(double finestScale) const
{
    const double linear = Prior{model, covariance, intensity, dispersion, finestScale}.margin();
    return varyingField() ? std::max(linear, Prior{outline(), covariance, intensity, dispersion}.margin()) : linear;
}

Survey observable(Survey survey, const Raster &weight)
{
    if (weight.empty())
        return survey;
    const auto unseen = [&](const Point &p) {
        return !(weight(weight.grid().rowOf(p.y), weight.grid().colOf(p.x)) > 0);
    };
    survey.points.erase(std::remove_if(survey.points.begin(), survey.points.end(), unseen), survey.points.end());
    return survey;
}

SurveyModel fitSurvey(const Survey &survey, const ModelOptions &options, const Progress &progress)
{
    SurveyModel fitted{options.model,
                       options.trend,
                       options.covariance,
                       options.intensity.value_or(0),
                       options.intensity.has_value(),
                       {},
                       {}};
    fitted.level = options.level;
    fitted.dispersion = options.dispersion;
    const bool fitTrend = options.trend.empty() && !survey.covariates.empty();
    logChoiceOfPredictor(options, progress);
    const bool logGaussian = options.possiblePredictor() == PredictorKind::LogGaussian;
    if (logGaussian)
        fitted.latent = options.latent;
    if (fitted.latent && !survey.plots.empty())
        fitted.latent->groups.reset();
    const bool takesGroupsApart = fitted.varyingField() && fitted.varyingField()->groups;
    if (options.model)
        checkGivenModel(survey, fitted, options.partial, progress);
    if (options.model && options.intensity && !fitTrend && options.partial) {
        if (!survey.effort)
            requirePlausibleMean(fitted, survey.count(), survey.searchedArea(), true, progress);
        if (takesGroupsApart)
            warnOfOtherSizes(survey, *fitted.latent, progress);
        logModel(fitted, progress);
        return fitted;
    }
    double count = survey.count();
    double exposure = survey.searchedArea();
    if (!options.model || fitTrend)
        requireEnoughToFit(survey);

    progress.begin(text("Fitting the model"));
    std::optional<TrendRegression> regression;
    const Grid grid = fittingGrid(survey);
    if (survey.effort || !survey.covariates.empty()) {
        Ground ground(survey, options.trend, grid, progress);
        const Observations observations = bin(survey, grid, ground.weight(), progress);
        warnOfGaps(survey, ground, observations, progress);
        count = observations.counts.sum();
        exposure = observations.exposure.cells.sum();
        if (fitTrend) {
            requireEnoughToFit(count * survey.countToFit() / survey.count());
            regression = TrendRegression::ofCounts(survey.covariates, ground.covariates, observations, options.effects,
                                                   progress);
            ground.trend = regression->trend().evaluate(ground.covariates);
        }
        fitted.weight = ground.weight();
    }
    if (options.intensity)
        requirePlausibleMean(fitted, count, exposure, options.partial, progress);
    else
        fitted.intensity = count / exposure;
    if (takesGroupsApart)
        adoptMeanSize(observable(survey, fitted.weight), *fitted.latent);
    progress.report(0.2);

    const double pairsDone = logGaussian ? 0.35 : 0.9;
    // The model has to hold at the intensity that it will be used at. A map's cells can be finer than the trend's, and
    // so reach a little higher.
    const double headroom = std::max(1.0, fitted.intensity * exposure / count) * (fitted.weight.empty() ? 1 : 1.25);
    if (!options.model)
        adopt(pairsUnder(survey, options, fitted.weight, headroom, progress.part(0.2, pairsDone)), fitted);
    if (regression) {
        regression->allowFor(*fitted.model, fitted.dispersion, progress);
        fitted.trend = regression->trend();
        regression.reset();
    }
    if (logGaussian && !options.model)
        fitLatentModel(survey, options, grid, fitted, progress.part(pairsDone, 0.95));
    // The linear model serves gaps, so it has to be that of what the new trend leaves.
    if (fitTrend && !options.model && fitted.varyingField())
        if (PairFit pairs = pairsUnder(survey, options, fitted.weight, headroom, progress.silent());
            !pairs.clustering.model->flat())
            adopt(std::move(pairs), fitted);
    logModel(fitted, progress);
    return fitted;
}

} // namespace ppkrige
