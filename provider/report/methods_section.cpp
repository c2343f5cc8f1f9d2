#include "../messages.h"
#include "comparison_report.h"
#include "core/distance/size_map.h"
#include "page.h"

namespace ppkrige {
namespace {

QString clusteringOf(const SurveyModel &fitted)
{
    const Model &model = *fitted.model;
    if (model.flat())
        return fitted.estimate ? tr("The points showed no clustering.") : tr("The points were taken not to cluster.");
    const std::string source =
        fitted.estimate ? say("fitted to their edge-corrected pair correlation") : say("given beforehand");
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
           fitted.estimate ? say("fitted by an approximate likelihood") : say("given beforehand"))};
    if (field.exponential)
        sentences << tr("Its variance was {}.", field.describe());
    else if (!field.terms.empty())
        sentences << tr("The points were clustered {}, and the field's variance was {}.",
                        scalesInWords(field.gaussians()), toText(field.covariance(0), 2));
    sentences << tr("The result is the expected intensity, which on unsurveyed ground was drawn towards the linear "
                    "kriging of the counts.");
    if (latent.groups && latent.groups->mean != 1)
        sentences << tr("Points at one place were taken as a group, so the field was that of the distinct places, and "
                        "was multiplied by {}.",
                        latent.groups->field.terms.empty() ? say("their mean size of {}", latent.groups->mean)
                                                           : say("a smooth map of their size"));
    return sentences;
}

std::string covariatesIn(const Trend &trend)
{
    std::vector<std::string> names;
    names.reserve(trend.terms.size());
    for (const TrendTerm &term : trend.terms)
        names.push_back(say(term.categorical ? "{} (in classes)"
                            : term.curved()  ? "{} (as a penalised cubic spline)"
                                             : "{}",
                            term.name));
    return listInWords(names);
}

/// From the predictor to the trend. `latent` is null for the linear one.
QStringList krigingMethods(const SurveyModel &fitted, const LatentModel *latent, const MapOptions &options)
{
    QStringList sentences = (latent ? logGaussianMethods(fitted, *latent) : linearMethods(fitted, options));
    if (!fitted.trend.empty())
        sentences << tr(!fitted.estimate ? "The intensity followed a log-linear trend in {}."
                        : latent ? "The intensity followed a log-linear trend in {}, fitted together with the field."
                                 : "The intensity followed a log-linear trend in {}, fitted by Poisson regression.",
                        covariatesIn(fitted.trend));
    if (options.finestScale > 0 && options.method == Method::Filtered)
        sentences << tr("Clustering finer than {} m was taken as noise.", options.finestScale);
    if (fitted.dispersion != 1 && !(latent && latent->groups))
        sentences << tr("Counts were taken to vary {} times as much as those of single points would.",
                        toText(fitted.dispersion, 3));
    return sentences;
}

const LatentModel *fieldBehind(PredictorKind used, const SurveyModel &fitted)
{
    return used == PredictorKind::LogGaussian ? fitted.varyingField() : nullptr;
}

QString methods(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                const MapOptions &options, const IntensityMap &map)
{
    QStringList sentences{
        tr("Intensity (density) was mapped on cells of {} m from {}, with ppkrige {}, {} (Gabriel et al. 2016).",
           map.intensity.grid().cell, describeData(survey, context.presentation.quantity), PPKRIGE_VERSION,
           options.method == Method::Filtered ? say("by kriging for point processes") : say("as a grid of counts"))};
    if (context.groundIsHull)
        sentences << tr("The surveyed area was not given, so it was guessed as the points' convex hull, enlarged by "
                        "the rule of Ripley and Rasson.");
    const LatentModel *latent = fieldBehind(map.predictor, fitted);
    sentences << krigingMethods(fitted, latent, options);
    if (survey.hasEffort())
        sentences << tr("Intensities are per unit of search effort.");
    if (options.needsErrors())
        sentences << (latent
                          ? tr("Errors are for single cells, come from the Laplace approximation, and leave out the "
                               "uncertainty of the fitted clustering.")
                          : tr("Errors are for single cells, and leave out the uncertainty of the fitted clustering."));
    return sentences.join(' ');
}

QString methods(const Survey &survey, const SurveyModel &fitted, const ZoneTable &table)
{
    MapOptions options;
    options.clamp = false;
    QStringList sentences{
        tr("Totals were estimated from {}, with ppkrige {}, by kriging for point processes (Gabriel et al. 2016).",
           describeData(survey), PPKRIGE_VERSION),
        survey.hasEffort() ? tr("They allow for the search effort: with an effort of up to one they include those that "
                                "were missed, and with more they are the numbers to expect at one visit.")
                           : tr("Each is the number that was seen in its zone plus a forecast of the rest.")};
    sentences << krigingMethods(fitted, fieldBehind(table.totals.back().predictor, fitted), options)
              << tr("The {} % prediction intervals allow for chance and for the error of the kriging.",
                    100 * table.confidence);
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
           survey.fits.size() == 1 ? ""
           : survey.fits[1].aic < fit.aic
               ? say(", and preferred to the {}, whose fit ended on a bound", survey.fits[1].function->name())
               : say(", and preferred to the {} by AIC", survey.fits[1].function->name())),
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
        << krigingMethods(findings.fitted, fieldBehind(findings.map.predictor, findings.fitted), findings.options);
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
            model.trend.empty() ? "" : say(" about a log-linear trend in {}", covariatesIn(model.trend)));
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

QString describeData(const Survey &survey, const QString &quantity)
{
    const QString area = areaInWords(survey.window.area());
    const bool singly = survey.count() == static_cast<double>(survey.points.size());
    const QString things = !quantity.isEmpty() ? quantity : singly ? tr("points") : tr("individuals");
    if (!survey.plots.empty())
        return tr("{} {} counted in {} plots of {} in all", survey.count(), things, survey.plots.size(), area);
    return singly ? tr("{} {} found on {}", survey.count(), things, area)
                  : tr("{} {} found at {} points on {}", survey.count(), things, survey.points.size(), area);
}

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

void addMethods(Page &page, const Survey &survey, const SurveyModel &fitted, const ZoneTable &table)
{
    page.heading(tr("Methods"));
    page.paragraph(methods(survey, fitted, table));
    page.paragraph(paper);
}

void addMethods(Page &page, const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                const MapOptions &options, const IntensityMap &map, const QString &more)
{
    page.heading(tr("Methods"));
    page.paragraph((methods(context, survey, fitted, options, map) + " " + more).trimmed());
    page.paragraph(paper);
}

} // namespace ppkrige
