#include "stages.h"

#include "../correlation/families.h"
#include "../correlation/fit_pairs.h"
#include "../support/text.h"
#include "../tuning.h"
#include "first_order.h"

namespace ppkrige {

namespace {

SurveyModel withPairs(SurveyModel fitted, PairFit pairs)
{
    fitted.estimate = std::move(pairs.estimate);
    fitted.model = pairs.clustering.model;
    fitted.dispersion = pairs.clustering.dispersion;
    if (fitted.model->flat())
        fitted.unproven = pairs.clustering.unproven;
    return fitted;
}

} // namespace

SurveyModel fitNewModel(const Observed &observed, const Trend &given, const ModelRequest &request,
                        const Progress &progress)
{
    request.requireEnough(observed.survey().countToFit());
    FirstOrder first(observed.survey(), given, request, progress);
    SurveyModel mean{{},
                     {},
                     request.covariance,
                     request.intensity.value_or(first.count / first.exposure),
                     request.intensity.has_value(),
                     std::move(first.weight),
                     {},
                     request.level};
    if (mean.intensityKnown)
        requirePlausibleMean(mean, first.count, first.exposure, false, progress);
    mean.model = std::make_shared<MixtureModel>();
    progress.report(0.2);

    // The model has to hold at the intensity that it will be used at. A map's cells can be finer than the trend's, and
    // so reach a little higher.
    const double headroom = std::max(1.0, mean.intensity * first.exposure / first.count) *
                            (mean.weight.empty() ? 1 : tuning::trendHeadroom);
    const auto pairsUnder = [&](const Raster &weight, const Progress &part) {
        return fitPairs(observed.within(weight), {request.family, request.maxDistance, weight, headroom}, part);
    };
    const bool hasPairs =
        !request.logGaussian || observed.within(mean.weight).survey().countToFit() >= fewestPointsToFit;
    SurveyModel linear =
        hasPairs ? withPairs(mean, pairsUnder(mean.weight, progress.part(0.2, request.logGaussian ? 0.35 : 0.9)))
                 : mean;
    linear.showsClustering = !linear.model->flat();
    linear.trend = first.trendUnder(*linear.model, linear.dispersion, progress);
    if (!request.logGaussian)
        return linear;
    if (!hasPairs)
        progress.warn(text("The survey has only {} finds, which tell next to nothing of where the density is high. The "
                           "result rests on what is usual for clustering, so go by its limits.",
                           observed.survey().finds()));

    const bool fitsTrend = needsTrendFitted(observed.survey(), given);
    SurveyModel fitted =
        withLatentModel(std::move(linear), observed, request, fitsTrend ? std::optional(first.grid) : std::nullopt,
                        progress.part(0.35, 0.95));
    // The linear model serves gaps, so it has to be that of what the new trend leaves.
    if (fitsTrend && hasPairs && fitted.varyingField())
        if (PairFit pairs = pairsUnder(fitted.weight, progress.silent()); !pairs.clustering.model->flat())
            fitted = withPairs(std::move(fitted), std::move(pairs));
    if (fitted.latent)
        fitted.latent->unresolved = unresolvedTerm(*fitted.latent, *fitted.correlation(), observed.survey());
    return fitted;
}

} // namespace ppkrige
