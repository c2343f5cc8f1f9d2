#include "../messages.h"
#include "comparison_report.h"
#include "core/distance/size_map.h"
#include "page.h"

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

/// From the predictor to the trend.
QStringList krigingMethods(const SurveyModel &fitted, const MapOptions &options, const IntensityMap &map)
{
    const LatentModel *latent = map.predictor == PredictorKind::LogGaussian ? fitted.varyingField() : nullptr;
    QStringList sentences = (latent ? logGaussianMethods(fitted, *latent) : linearMethods(fitted, options));
    if (!curvesOf(fitted.trend).empty())
        sentences << tr("Continuous covariates had penalised cubic splines for their effects.");
    if (options.finestScale > 0 && options.method == Method::Filtered)
        sentences << tr("Clustering finer than {} m was taken as noise.", options.finestScale);
    if (fitted.dispersion != 1 && !(latent && latent->groups))
        sentences << tr("Counts were taken to vary {} times as much as those of single points would.",
                        fitted.dispersion);
    return sentences;
}

QString methods(const Survey &survey, const SurveyModel &fitted, const MapOptions &options, const IntensityMap &map)
{
    QStringList sentences{
        tr("The intensity of {} points{} on {} km² of surveyed ground was mapped on cells of {} m with ppkrige {}, by "
           "kriging for point processes (Gabriel et al. 2016).",
           survey.count(), survey.plots.empty() ? "" : say(", counted in {} plots", survey.plots.size()) + ",",
           survey.window.area() / 1e6, map.intensity.grid().cell, PPKRIGE_VERSION)};
    sentences << krigingMethods(fitted, options, map);
    const bool latent = map.predictor == PredictorKind::LogGaussian && fitted.varyingField();
    if (survey.hasEffort())
        sentences << tr("Intensities are per unit of search effort.");
    if (options.needsErrors())
        sentences << (latent ? tr("Errors came from the Laplace approximation, in which log intensity is normal, and "
                                  "take the fitted variances as known.")
                             : tr("Errors take the model of the clustering as known."));
    return sentences.join(' ');
}

QStringList detectionMethods(const DistanceSurvey &survey)
{
    const DetectionFit &fit = survey.detection();
    return {
        survey.distances.sampler == Sampler::Lines
            ? tr("Line transects, with {} km of effort, gave {} sightings", survey.effort() / 1000,
                 survey.sightings.size())
            : tr("Point transects, with {} visits to {} points, gave {} sightings", survey.effort(),
                 survey.groups.plots.size(), survey.sightings.size()),
        tr("within a truncation of {} m; {} beyond it were left out.", survey.distances.truncation,
           survey.beyondTruncation),
        tr("A {} detection function ({}) was fitted to the distances by maximum likelihood{} (Buckland et al. 2001).",
           fit.function->name(), fit.function->describe(),
           survey.fits.size() > 1 ? say(", and preferred to the {} by AIC", survey.fits[1].function->name()) : ""),
        tr("It gave a probability of detection of {}, standard error {}, with detection on the transect taken as "
           "certain (Cramér–von Mises test: W² = {}, p = {}).",
           fit.probability, fit.probability * std::sqrt(fit.relativeVariance), QString::number(fit.misfit, 'f', 3),
           QString::number(fit.chanceOfMisfit, 'f', 3))};
}

QString methods(const DistanceFindings &findings)
{
    const DistanceSurvey &survey = findings.survey;
    const bool inGroups = survey.conventional.meanSize != 1;
    QStringList sentences = detectionMethods(survey);
    sentences
        << tr("The counts {} (Miller et al. 2013), with that probability as their effort, were mapped on cells of "
              "{} m with ppkrige {}, by kriging for point processes (Gabriel et al. 2016).",
              survey.distances.sampler == Sampler::Lines ? say("in {} segments", survey.groups.plots.size())
                                                         : say("at the points"),
              findings.map.intensity.grid().cell, PPKRIGE_VERSION)
        << krigingMethods(findings.fitted, findings.options, findings.map);
    if (inGroups)
        sentences << tr("The map of groups was multiplied by {}.",
                        survey.sizes->varies()
                            ? say("a smooth map of their size, whose mean was {}", survey.conventional.meanSize)
                            : say("their mean size of {}", survey.conventional.meanSize));
    sentences
        << tr("The variance of a total is the sum of those from the map{} the detection probability{}.",
              inGroups ? "," : say(" and"), inGroups ? say(" and the group size") : "")
        << tr("In the conventional estimate the encounter rate's error was {}{}, and the interval was log-normal.",
              survey.basisOfEncounterError(),
              survey.conventional.samples > 1 ? say(" (R2 of Fewster et al. 2009)") : "");
    return sentences.join(' ');
}

QString basisOf(const Pairing &pairing)
{
    const double cases = pairing.cases();
    const double controls = pairing.controls();
    switch (pairing.basis) {
    case Pairing::Basis::People:
        return tr("The {} cases were counted in {} polygons or pixels, and taken as Poisson with their {} people as "
                  "exposure.",
                  cases, pairing.tallies.size(), controls);
    case Pairing::Basis::Squares:
        return tr("As the surveys shared little ground, {} and {} points were compared within {} squares of {} m that "
                  "held ground of both, by a logistic model with the ratio of the efforts as its offset.",
                  cases, controls, pairing.tallies.size(), pairing.tallies.front().shape.bounds().width());
    case Pairing::Basis::Plots:
    case Pairing::Basis::Places:
        break;
    }
    return tr(
        "On the ground searched for both, {} and {} points were compared by a logistic model for the pattern that "
        "each belonged to, in which their common density cancels (Kelsall and Diggle 1998).",
        cases, controls);
}

QString methods(const ComparisonFindings &findings)
{
    const RatioModel &model = findings.model;
    QStringList sentences{
        basisOf(model.pairing),
        tr("An even ratio was tested at all scales at once against 199 random replicates{}, at a level of {} %.",
           model.trend.empty() ? "" : say(", and against the covariates by the likelihood ratio"),
           100 * ratioSignificance)};
    if (!model.varies())
        sentences << tr("It was not rejected, and the limits are those of a variation too weak for the data to show.");
    else
        sentences << tr(
            "The logarithm of the ratio was then kriged as a Gaussian field{}, with more variance at its peaks.",
            model.trend.empty() ? "" : say(" about a log-linear trend in the covariates"));
    if (!model.field.terms.empty())
        sentences << tr("Its variance was fitted by an approximate likelihood: {}.", model.field.describe());
    if (findings.options.finestScale > 0)
        sentences << tr("Differences finer than {} m were taken as noise.", findings.options.finestScale);
    sentences << tr(
        "Errors allow for points that come in groups. Limits are pointwise, from the Laplace approximation. "
        "The map was made on cells of {} m with ppkrige {}.",
        findings.map.ratio.grid().cell, PPKRIGE_VERSION);
    return sentences.join(' ');
}

constexpr const char *paper =
    "Gabriel, E., Bonneu, F., Monestiez, P. and Chadœuf, J. (2016). Predicting the intensity of "
    "partially observed data from a revisited kriging for point processes. arXiv:1604.05868.";

} // namespace

void addMethods(Page &page, const ComparisonFindings &findings)
{
    page.heading(tr("Methods"));
    page.paragraph(methods(findings));
    page.paragraph("Kelsall, J. E. and Diggle, P. J. (1998). Spatial variation in risk of disease: a nonparametric "
                   "binary regression approach. Applied Statistics 47, 559–573.");
}

void addMethods(Page &page, const DistanceFindings &findings)
{
    page.heading(tr("Methods"));
    page.paragraph(methods(findings));
    page.paragraph("Buckland, S. T., Anderson, D. R., Burnham, K. P., Laake, J. L., Borchers, D. L. and Thomas, L. "
                   "(2001). Introduction to Distance Sampling. Oxford University Press.");
    page.paragraph("Fewster, R. M. and others (2009). Estimating the encounter rate variance in distance sampling. "
                   "Biometrics 65, 225–236.");
    page.paragraph(paper);
    page.paragraph("Miller, D. L., Burt, M. L., Rexstad, E. A. and Thomas, L. (2013). Spatial models for distance "
                   "sampling data: recent developments and future directions. Methods in Ecology and Evolution 4, "
                   "1001–1010.");
}

void addMethods(Page &page, const Survey &survey, const SurveyModel &fitted, const MapOptions &options,
                const IntensityMap &map, const QString &more)
{
    page.heading(tr("Methods"));
    page.paragraph((methods(survey, fitted, options, map) + " " + more).trimmed());
    page.paragraph(paper);
}

} // namespace ppkrige
