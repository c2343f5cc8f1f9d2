#include "stages.h"

#include "../support/text.h"

#include <cmath>

namespace ppkrige {
namespace {

void logDispersion(const SurveyModel &fitted, const Progress &progress)
{
    if (fitted.dispersion == 1)
        return;
    std::string cause;
    if (fitted.estimate && fitted.estimate->ofPlots)
        cause = text("The counts vary more than their neighbours and chance explain, as they do for groups. ");
    else if (fitted.estimate)
        cause = text("The {} individuals are at {} places, and those at one place are taken as a group. ",
                     fitted.estimate->count, fitted.estimate->places);
    progress.inform(text("{}The counts are as noisy as if the points came in groups of {} (their dispersion). The "
                         "map and its errors allow for that.",
                         fitted.dispersion > 1 ? cause : "", toText(fitted.dispersion, 3)));
}

void logLatent(const LatentModel &latent, const SurveyModel &fitted, const Progress &progress)
{
    if (latent.samples)
        progress.inform(text("The samples are taken as {}.", latent.samples->describe()));
    else if (!latent.groups)
        logDispersion(fitted, progress);
    if (latent.districts.ofEffects > 0.95)
        progress.inform(text("They cover much of their ground, as districts do, so the map of each holds its count, "
                             "within chance. The model below is of what they share."));
    else if (latent.districts.ofEffects > 0.05)
        progress.inform(text("They cover a fair part of their ground, so the map keeps {} % of what each holds beyond "
                             "its neighbours and chance.",
                             std::round(100 * latent.districts.ofEffects)));
    else if (fitted.showsClustering == false)
        progress.inform(text("The data show no clear clustering, though they leave room for some. The map is an "
                             "average over what is likely, and its limits allow for that."));
    if (latent.plotNoise && latent.plotNoise->least < fitted.dispersion)
        progress.inform(text("On poorer ground the counts are less noisy: as if in groups of {}{}.",
                             toText(latent.plotNoise->least, 3),
                             latent.plotNoise->perCount < 1e-6 ? ""
                                                               : text(", plus {} times a plot's expected count",
                                                                      toText(latent.plotNoise->perCount, 2))));
    if (latent.groups && latent.groups->mean != 1)
        progress.inform(text("The points at one place are taken as a group. The map is that of the places, times their "
                             "mean size of {}{}.",
                             latent.groups->mean,
                             latent.groups->field.terms.empty() ? "" : text(", which varies over the ground")));
    progress.inform(
        text("{} log-Gaussian model. {}", fitted.wasFitted() ? text("Fitted") : text("Given"),
             latent.field.terms.empty()
                 ? text("The places themselves show no clustering.")
                 : text("Clustering makes a place typically {} times as dense as a middling one, or as "
                        "many times as sparse: the variance of the density's logarithm is {}.",
                        toText(std::exp(std::sqrt(latent.field.covariance(0))), 2), latent.field.describe())));
}

} // namespace

void logModel(const SurveyModel &fitted, const Progress &progress)
{
    for (const EffectSummary &effect : summarise(fitted.trend)) {
        const auto [factor, lower, upper] = effect.factorsInWords(confidenceOfEffects);
        progress.inform(text("Effect of {}: {} times as many ({} % interval {} to {}).", effect.change, factor,
                             100 * confidenceOfEffects, lower, upper));
    }
    for (const EffectCurve &curve : curvesOf(fitted.trend)) {
        const auto [lowest, highest] = std::minmax_element(curve.estimates.begin(), curve.estimates.end());
        progress.inform(text("The effect of {} is highest at {}, where the intensity is {} times that at {}. The "
                             "report shows how sure that is.",
                             curve.name, curve.values[highest - curve.estimates.begin()],
                             toText(std::exp(*highest - *lowest), 2), curve.values[lowest - curve.estimates.begin()]));
    }
    if (const LatentModel *latent = fitted.varyingField()) {
        logLatent(*latent, fitted, progress);
        return;
    }
    logDispersion(fitted, progress);
    if (fitted.latent && !fitted.model->flat())
        progress.inform(text("The clustering is too faint for the log-Gaussian predictor, so the linear one is used."));
    if (fitted.model->flat()) {
        progress.inform(text("The points show no clustering that this model can describe, so the map is {}.",
                             fitted.trend.empty() ? text("flat") : text("the trend alone")));
        return;
    }
    progress.inform(
        text("{} model: {}.", fitted.wasFitted() ? text("Fitted") : text("Given"), fitted.model->describe()));
}

} // namespace ppkrige
