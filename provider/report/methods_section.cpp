#include "../messages.h"
#include "page.h"
#include "reports.h"

namespace ppkrige {
namespace {

QStringList linearMethods(const SurveyModel &fitted, const MapOptions &options)
{
    QStringList sentences;
    if (options.method == Method::Interpolator) {
        sentences << tr(
            "Their interpolator was used, which on surveyed ground is each cell's count over its surveyed area.");
    } else {
        sentences << (fitted.estimate
                          ? tr("The covariance of the counts came from a model fitted to the edge-corrected pair "
                               "correlation: {}.",
                               fitted.model->describe())
                          : tr("The covariance of the counts came from a given model of the pair correlation: {}.",
                               fitted.model->describe()))
                  << tr("Poisson noise was filtered out, and the mean was {}.",
                        fitted.intensityKnown ? say("taken as known") : say("estimated with the map"));
        if (options.clamp)
            sentences << tr("Negative predictions were set to zero.");
    }
    if (!fitted.trend.empty())
        sentences << tr("The kriging was around a log-linear trend in the covariates, from a Poisson regression.");
    return sentences;
}

QStringList logGaussianMethods(const SurveyModel &fitted, const LatentModel &latent)
{
    QStringList sentences{tr("The logarithm of the intensity was kriged as a Gaussian field (a log-Gaussian Cox "
                             "process), whose variance was {}: {}.",
                             fitted.estimate ? say("fitted by an approximate likelihood") : say("given"),
                             latent.field.describe()),
                          tr("The map is the expected intensity. On unsurveyed ground it was drawn towards the linear "
                             "kriging of the counts.")};
    if (latent.groups && latent.groups->mean != 1)
        sentences << tr(
            "The field was that of the distinct places, and was multiplied by a smooth map of their group size.");
    if (!fitted.trend.empty())
        sentences << (fitted.estimate
                          ? tr("The covariates' effects on log intensity were fitted together with the field.")
                          : tr("The field was around a log-linear trend in the covariates."));
    return sentences;
}

QString methods(const Survey &survey, const SurveyModel &fitted, const MapOptions &options, const IntensityMap &map)
{
    QStringList sentences{
        tr("The intensity of {} points{} on {} km² of surveyed ground was mapped on cells of {} m with ppkrige {}, by "
           "kriging for point processes (Gabriel et al. 2016).",
           survey.count(), survey.plots.empty() ? "" : say(", counted in {} plots", survey.plots.size()) + ",",
           survey.window.area() / 1e6, map.intensity.grid().cell, PPKRIGE_VERSION)};
    const LatentModel *latent = map.predictor == PredictorKind::LogGaussian ? fitted.varyingField() : nullptr;
    sentences << (latent ? logGaussianMethods(fitted, *latent) : linearMethods(fitted, options));
    if (!curvesOf(fitted.trend).empty())
        sentences << tr("Continuous covariates had penalised cubic splines for their effects.");
    if (options.finestScale > 0 && options.method == Method::Filtered)
        sentences << tr("Clustering finer than {} m was taken as noise.", options.finestScale);
    if (fitted.dispersion != 1 && !(latent && latent->groups))
        sentences << tr("Counts were taken to vary {} times as much as those of single points would.",
                        fitted.dispersion);
    if (survey.hasEffort())
        sentences << tr("Intensities are per unit of search effort.");
    if (options.needsErrors())
        sentences << (latent ? tr("Errors came from the Laplace approximation, in which log intensity is normal, and "
                                  "take the fitted variances as known.")
                             : tr("Errors take the model of the clustering as known."));
    return sentences.join(' ');
}

} // namespace

void addMethods(Page &page, const Survey &survey, const SurveyModel &fitted, const MapOptions &options,
                const IntensityMap &map, const QString &more)
{
    page.heading(tr("Methods"));
    page.paragraph((methods(survey, fitted, options, map) + " " + more).trimmed());
    page.paragraph("Gabriel, E., Bonneu, F., Monestiez, P. and Chadœuf, J. (2016). Predicting the intensity of "
                   "partially observed data from a revisited kriging for point processes. arXiv:1604.05868.");
}

} // namespace ppkrige
