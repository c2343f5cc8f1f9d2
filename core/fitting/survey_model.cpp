#include "survey_model.h"

#include "../correlation/families.h"
#include "../correlation/fit.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "../tuning.h"
#include "stages.h"

namespace ppkrige {
namespace {

/// Empty if nothing stands in the way of the log-Gaussian predictor.
std::string whyOnlyLinear(const ModelOptions &options)
{
    if (options.covariance != Covariance::CellAverage)
        return text("the approximate covariances belong to it. Choose the cell average ({Covariance::CellAverage})");
    if (options.model && !options.latent)
        return text("the given model was made for it. Leave out {model}, or give one of version 2 that was saved with "
                    "{PredictorKind::LogGaussian}");
    if (!options.model && options.family != Family::Mixture && options.family != Family::LogGaussian)
        return text("the {} model belongs to it. Choose Flexible or Log-Gaussian as {family}", labelOf(options.family));
    return {};
}

void requireSuitsBarriers(const ModelOptions &options, bool hasBarriers)
{
    if (!hasBarriers && options.latent && options.latent->hasBarriers)
        throw InputError(text("The given {model} was fitted with {barriers}, which it does not hold. Give them again, "
                              "or fit a model without them."));
    if (!hasBarriers || options.possiblePredictor() == PredictorKind::LogGaussian)
        return;
    if (const std::string obstacle = whyOnlyLinear(options); !obstacle.empty())
        throw InputError(text("Density cannot go round {barriers} under the linear predictor, and {}.", obstacle));
    throw InputError(text("Density cannot go round {barriers} under the linear predictor. Choose "
                          "{PredictorKind::LogGaussian}, or leave them out."));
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
                 "{PredictorKind::LogGaussian} for the other."));
}

void warnIfDistrictsAreSmoothed(const Observed &observed, const SurveyModel &linear, const Progress &progress)
{
    if (linear.dispersion > tuning::lostDispersion && observed.inPlots() && !observed.inSquares() &&
        observed.areDistricts())
        progress.warn(text("The plots cover their ground as districts do, but the linear predictor takes much of how "
                           "they differ as noise, so its map of a district can be far from its count. Choose "
                           "{PredictorKind::LogGaussian}, which keeps the counts."));
}

} // namespace

void ModelRequest::requireEnough(double finds) const
{
    if (!logGaussian)
        requireEnoughToFit(finds);
    else if (finds <= 0)
        throw InputError(text(
            R"(Nothing was found on the surveyed ground, so there is nothing to map. "Totals by zone" gives an upper limit.)"));
}

PredictorKind ModelOptions::possiblePredictor() const
{
    return whyOnlyLinear(*this).empty() ? predictor : PredictorKind::Linear;
}

ModelPtr SurveyModel::outline() const { return varyingField() ? varyingField()->outline() : model; }

ModelPtr SurveyModel::correlation() const
{
    return varyingField() && (varyingField()->samples || model->flat()) ? outline() : model;
}

double SurveyModel::detail() const
{
    // A field's finest term is mostly unknown, so its map needs fewer cells to a scale.
    const double ofModel = (varyingField() ? 3 : 1) * outline()->detail();
    // The finest term spans nearly a district, and however faint it is, each district needs a few cells.
    return latent && isOfDistricts() ? std::min(ofModel, 2 * latent->field.terms.front().scale) : ofModel;
}

double SurveyModel::margin(double finestScale) const
{
    // The information in samples has no bound that their dispersion would give, so the whole range counts.
    if (varyingField() && varyingField()->samples)
        return tuning::marginOfSamples * outline()->range();
    const double linear = Prior{model, covariance, intensity, dispersion, finestScale}.margin();
    return varyingField() ? std::max(linear, Prior{outline(), covariance, intensity, dispersion}.margin()) : linear;
}

SurveyModel fitSurvey(const Observed &observed, const ModelOptions &options, const Progress &progress)
{
    const bool hasBarriers = observed.survey().barriers != nullptr;
    requireSuitsBarriers(options, hasBarriers);
    logChoiceOfPredictor(options, progress);
    const ModelRequest request{options.family,     options.maxDistance,
                               options.covariance, options.possiblePredictor() == PredictorKind::LogGaussian,
                               options.effects,    options.intensity,
                               options.level,      options.partial};
    SurveyModel fitted = options.model ? applyModel({options.model, options.trend, options.dispersion, options.latent},
                                                    observed, request, progress)
                                       : fitNewModel(observed, options.trend, request, progress);
    // A flat field leaves the map to the linear predictor, whose clustering would cross them.
    if (hasBarriers && !fitted.varyingField())
        fitted.model = std::make_shared<MixtureModel>();
    if (fitted.latent && fitted.latent->samples && !observed.isLocated() && !observed.survey().plotsAreNominal)
        fitted.plotExposure = observed.units().searchedArea() / static_cast<double>(observed.units().plots.size());
    logModel(fitted, progress);
    if (!request.logGaussian && !request.partial)
        warnIfDistrictsAreSmoothed(observed, fitted, progress);
    return fitted;
}

SurveyModel fitSurvey(const Survey &survey, const ModelOptions &options, const Progress &progress)
{
    return fitSurvey(Observed(survey, progress), options, progress);
}

} // namespace ppkrige
