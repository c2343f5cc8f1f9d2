#include "sections.h"

#include "../messages.h"
#include "core/support/ranges.h"

namespace ppkrige {
namespace {

QString clusteringOf(const SurveyModel &fitted)
{
    const Model &model = *fitted.model;
    if (model.flat())
        return fitted.wasFitted() ? tr("The points showed no clustering.")
                                  : tr("The points were taken not to cluster.");
    const std::string source =
        fitted.wasFitted() ? say("fitted to their edge-corrected pair correlation") : say("given beforehand");
    return model.family() == Family::Mixture
               ? tr("The points were clustered {}, by a sum of Gaussian terms that was {}.",
                    scalesInWords(model.gaussians()), source)
               : tr("The points were described by a model that was {}: {}.", source, model.describe());
}

QStringList linearMethods(const SurveyModel &fitted, const MapOptions &options)
{
    if (options.method == Method::Interpolator)
        return {tr("No smoothing was done: each cell's value is its count over its surveyed area.")};
    QStringList sentences{
        clusteringOf(fitted),
        tr("The counts were kriged linearly, with their Poisson noise filtered out and their mean {}.",
           fitted.intensityKnown ? say("given beforehand") : say("estimated"))};
    if (options.clamp)
        sentences << tr("Negative predictions were set to zero.");
    return sentences;
}

QStringList logGaussianMethods(const SurveyModel &fitted, const LatentModel &latent)
{
    const LatentField &field = latent.field;
    QStringList sentences{
        tr("The logarithm of the intensity was kriged as a Gaussian field (a log-Gaussian Cox process), {}.",
           fitted.wasFitted() ? say("fitted by an approximate likelihood") : say("given beforehand"))};
    if (field.exponential)
        sentences << tr("Its variance was {}.", field.describe());
    else if (!field.terms.empty())
        sentences << tr("The points were clustered {}, and the field's variance was {}.",
                        scalesInWords(field.gaussians()), toText(field.covariance(0), 2));
    if (latent.hasBarriers)
        sentences << tr("Its covariance followed the ways round the barriers.");
    if (latent.samples)
        sentences << tr("The samples were taken as {}.", latent.samples->describe());
    if (fitted.isOfDistricts())
        sentences << tr("The map was then bent smoothly until each district held its count, within chance "
                        "(pycnophylactic interpolation).");
    else if (fitted.showsClustering == false)
        sentences << tr(
            "The data showed no clear clustering, so its variance is a mean over the values that they leave likely.");
    sentences << tr("The result is the expected intensity, which on unsurveyed ground was drawn towards the "
                    "linear kriging of the counts.");
    if (latent.groups && latent.groups->mean != 1)
        sentences << tr("Points at one place were taken as a group, so the field was that of the distinct places, and "
                        "was multiplied by {}.",
                        latent.groups->field.terms.empty() ? say("their mean size of {}", latent.groups->mean)
                                                           : say("a smooth map of their size"));
    return sentences;
}

} // namespace

QString describeData(const Survey &survey, const QString &quantity)
{
    const QString area = areaInWords(survey.window.area());
    const bool singly = survey.count() == static_cast<double>(survey.points.size());
    const QString things = !quantity.isEmpty() ? quantity : singly ? tr("points") : tr("individuals");
    if (survey.plotsAreNominal)
        return tr("{} samples of density", survey.plots.size());
    if (!survey.plots.empty())
        return tr("{} {} counted in {} plots of {} in all", survey.count(), things, survey.plots.size(), area);
    return singly ? tr("{} {} found on {}", survey.count(), things, area)
                  : tr("{} {} found at {} points on {}", survey.count(), things, survey.points.size(), area);
}

std::string covariatesIn(const Trend &trend)
{
    const std::vector<std::string> names = mapped(trend.terms, [&](const TrendTerm &term) {
        return say(term.categorical ? "{} (in classes)"
                   : term.curved()  ? "{} (as a penalised cubic spline)"
                                    : "{}",
                   term.name);
    });
    return listInWords(names);
}

QStringList krigingMethods(const SurveyModel &fitted, PredictorKind used, const MapOptions &options)
{
    const LatentModel *latent = used == PredictorKind::LogGaussian ? fitted.varyingField() : nullptr;
    QStringList sentences = (latent ? logGaussianMethods(fitted, *latent) : linearMethods(fitted, options));
    if (!fitted.trend.empty())
        sentences << tr(!fitted.wasFitted() ? "The intensity followed a log-linear trend in {}."
                        : latent ? "The intensity followed a log-linear trend in {}, fitted together with the field."
                                 : "The intensity followed a log-linear trend in {}, fitted by Poisson regression.",
                        covariatesIn(fitted.trend));
    if (options.finestScale > 0 && options.method == Method::Filtered)
        sentences << tr("Clustering finer than {} m was taken as noise.", options.finestScale);
    if (fitted.dispersion != 1 && !(latent && (latent->groups || latent->samples)))
        sentences << tr("Counts were taken to vary {} times as much as those of single points would.",
                        toText(fitted.dispersion, 3));
    return sentences;
}

QStringList mapMethods(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                       const MapOptions &options, const IntensityMap &map)
{
    QStringList sentences{
        tr("Intensity (density) was mapped on cells of {} m from {}, with ppkrige {}, {} (Gabriel et al. 2016).",
           map.intensity.grid().cell, describeData(survey, context.presentation.quantity), PPKRIGE_VERSION,
           options.method == Method::Filtered ? say("by kriging for point processes") : say("as a grid of counts"))};
    if (context.groundIsHull)
        sentences << tr("The surveyed area was not given, so it was guessed as the points' convex hull, enlarged by "
                        "the rule of Ripley and Rasson.");
    sentences << krigingMethods(fitted, map.predictor, options);
    if (survey.hasEffort())
        sentences << tr("Intensities are per unit of search effort.");
    if (options.needsErrors())
        sentences << (map.predictor == PredictorKind::LogGaussian
                          ? tr("Errors are for single cells, and come from the Laplace approximation.")
                          : tr("Errors are for single cells, and leave out the uncertainty of the fitted clustering."));
    return sentences;
}

} // namespace ppkrige
