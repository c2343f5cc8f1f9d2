#include "distance_report.h"

#include "../../messages.h"
#include "../../report/page.h"
#include "core/distance/size_map.h"

#include <cmath>

namespace ppkrige {
namespace {

QString perCent(double share) { return QString::number(100 * share, 'f', 1) + QChar(QChar::Nbsp) + '%'; }

void addEstimates(Page &page, const ReportContext &context, const DistanceFindings &findings)
{
    const double area = findings.region.area();
    const auto rowOf = [&](const QString &name, double total, double error, const Interval &interval) {
        return QStringList{name,
                           roughly(total),
                           roughly(error),
                           tr("{} to {}", roughly(interval.lower), roughly(interval.upper)),
                           tr("{}", total / area * context.unit.squareMetres),
                           tr("{}", error / area * context.unit.squareMetres)};
    };
    const ZoneTotal &mapped = findings.abundance.individuals;
    const ConventionalEstimate &conventional = findings.survey.conventional;
    const Interval limits = conventional.interval(findings.confidence);
    page.heading(tr("Total"));
    page.table({{tr("Estimate"), tr("Total"), tr("Standard error"), tr("{} % interval", 100 * findings.confidence),
                 tr("Density {}", context.unit.label()), tr("Standard error")},
                rowOf(tr("From the map"), mapped.total, mapped.standardError, mapped.interval),
                rowOf(tr("Conventional"), conventional.density * area, conventional.standardError() * area,
                      {limits.lower * area, limits.upper * area})});
    page.paragraph(
        tr("The conventional estimate is made as Distance makes it for one stratum: it takes the transects as a "
           "random sample of the region, and the encounter rate's error is {}. The map follows where the "
           "effort lay, so the two differ where that was uneven.",
           findings.survey.basisOfEncounterError()));
}

void addSources(Page &page, const DistanceFindings &findings)
{
    const Abundance &mapped = findings.abundance;
    const ConventionalEstimate &conventional = findings.survey.conventional;
    const double squared = square(mapped.individuals.total);
    const double ofMapped = (mapped.ofMap + mapped.ofDetection + mapped.ofSize) / squared;
    const double ofConventional = conventional.ofEncounterRate + conventional.ofDetection + conventional.ofSize;
    const auto rowOf = [&](const QString &name, double ours, double theirs) {
        const auto share = [](double part, double whole) { return perCent(whole > 0 ? part / whole : 0); };
        return QStringList{name, perCent(std::sqrt(ours)), share(ours, ofMapped), perCent(std::sqrt(theirs)),
                           share(theirs, ofConventional)};
    };
    if (!(squared > 0))
        return;
    page.heading(tr("Where the uncertainty comes from"));
    page.table({{tr("Source"), tr("CV"), tr("Share of variance"), tr("Conventional CV"), tr("Share of variance")},
                rowOf(tr("The map, or the encounter rate"), mapped.ofMap / squared, conventional.ofEncounterRate),
                rowOf(tr("Detection probability"), mapped.ofDetection / squared, conventional.ofDetection),
                rowOf(tr("Group size"), mapped.ofSize / squared, conventional.ofSize),
                rowOf(tr("Together"), ofMapped, ofConventional)});
    page.paragraph(tr("A CV is a standard error over its estimate, and their squares add up. More transects lessen the "
                      "first; more sightings lessen the others."));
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

QStringList methodsOf(const DistanceFindings &findings)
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
        << krigingMethods(findings.fitted, findings.map.predictor, findings.options);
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
    return sentences;
}

} // namespace

QString describeAbundance(const DistanceFindings &findings, const Presentation &presentation)
{
    const ZoneTotal &all = findings.abundance.individuals;
    return tr("The region of {} holds about {} {} ({} % interval {} to {}){}.", areaInWords(findings.region.area()),
              roughly(all.total), presentation.quantityOr(tr("individuals")), 100 * findings.confidence,
              roughly(all.interval.lower), roughly(all.interval.upper),
              findings.survey.conventional.meanSize != 1 ? say(", in {} groups", roughly(findings.abundance.groups))
                                                         : "");
}

QByteArray distanceReport(const ReportContext &context, const DistanceFindings &findings, const ZoneTable &table,
                          const FitSections &checks)
{
    const DistanceSurvey &survey = findings.survey;
    Page page = pageFor(context, tr("Distance sampling of {}", context.presentation.title()),
                        describeAbundance(findings, context.presentation));
    addMapFigures(
        page, context, findings.map,
        {tr("The density. Grey lines bound the ground within {} m of the transects.", survey.distances.truncation),
         survey.groups.window, survey.sightings, findings.options.confidence,
         tr("For the number in an area, give it as a zone.")});
    addEstimates(page, context, findings);
    addSources(page, findings);
    if (!table.names.isEmpty()) {
        page.heading(tr("Zones"));
        addZoneTable(page, context, tr("Zone"), table);
    }
    addDetection(page, survey);
    checks.addTo(page);
    addEffects(page, findings.fitted);
    const char *buckland = "Buckland, S. T., Anderson, D. R., Burnham, K. P., Laake, J. L., Borchers, D. L. and "
                           "Thomas, L. (2001). Introduction to Distance Sampling. Oxford University Press.";
    const char *fewster = "Fewster, R. M. and others (2009). Estimating the encounter rate variance in distance "
                          "sampling. Biometrics 65, 225–236.";
    const char *miller =
        "Miller, D. L., Burt, M. L., Rexstad, E. A. and Thomas, L. (2013). Spatial models for distance sampling data: "
        "recent developments and future directions. Methods in Ecology and Evolution 4, 1001–1010.";
    return finished(page, context, methodsOf(findings), {buckland, fewster, krigingReference, miller});
}

} // namespace ppkrige
