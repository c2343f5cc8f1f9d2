#include "predictor.h"

#include "../support/errors.h"
#include "../support/text.h"
#include "loggaussian/log_predictor.h"

namespace ppkrige {

void Prediction::setTerrain(const Ground &ground, const Block &block)
{
    for (const Raster &values : ground.covariates)
        covariates.push_back(values.part(block));
    if (!ground.trend.empty())
        trend = ground.trend.part(block);
}

std::unique_ptr<Predictor> predictorOf(const Observed &observed, const SurveyModel &fitted)
{
    if (fitted.varyingField())
        return std::make_unique<LogPredictor>(observed, fitted);
    return std::make_unique<LinearPredictor>(observed, fitted);
}

void requireOutputsOf(PredictorKind predictor, const MapOptions &options)
{
    if (options.wantVariance && predictor == PredictorKind::LogGaussian && options.method == Method::Filtered)
        throw InputError(text("The variance of the predictor ({wantVariance}) belongs to the linear predictor. Ask "
                              "for the standard error "
                              "({wantError}) instead, or choose {PredictorKind::Linear}."));
}

void Predictor::requireOutputs(const MapOptions &options) const
{
    requireOutputsOf(m_fitted.latent ? PredictorKind::LogGaussian : PredictorKind::Linear, options);
}

std::optional<SurveyModel> linearRivalOf(const SurveyModel &fitted, const Observed &observed, ModelOptions options,
                                         const Progress &progress)
{
    if (options.possiblePredictor() == PredictorKind::Linear)
        return {};
    options.predictor = PredictorKind::Linear;
    // A log-Gaussian fit holds the linear one, unless it may have fitted the trend anew.
    if (options.trend.empty() && !fitted.trend.empty()) {
        options.latent.reset();
        if (!observed.survey().barriers)
            return fitSurvey(observed, options, progress.silent());
        Survey open = observed.survey();
        open.barriers = {};
        return fitSurvey(open, options, progress.silent());
    }
    SurveyModel linear = fitted;
    linear.latent.reset();
    return linear;
}

} // namespace ppkrige
