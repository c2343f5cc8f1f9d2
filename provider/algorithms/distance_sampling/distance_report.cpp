#include "distance_report.h"

#include "../../messages.h"
#include "../../report/page.h"
#include "core/distance/bands.h"
#include "core/distance/detection_design.h"
#include "core/distance/size_map.h"

#include <cmath>

namespace ppkrige {
namespace {

QString perCent(double share) { return QString::number(100 * share, 'f', 1) + QChar(QChar::Nbsp) + '%'; }

bool hasStrata(const DistanceFindings &findings) { return !findings.strata.names.isEmpty(); }

void addEstimates(Page &page, const ReportContext &context, const DistanceFindings &findings)
{
    const double area = findings.region.area();
    const auto rowOf = [&](const QString &name, double total, double error, const Interval &interval) {
        return QStringList{name,
                           roughly(total),
                           roughly(error),
                           roughRange(interval),
                           tr("{}", total / area * context.unit.squareMetres),
                           tr("{}", error / area * context.unit.squareMetres)};
    };
    const ZoneTotal &mapped = findings.abundance.individuals;
    const ConventionalEstimate &conventional = findings.conventional.whole;
    const Interval limits = conventional.interval(findings.confidence);
    page.heading(tr("Total"));
    page.table({{tr("Estimate"), tr("Total"), tr("Standard error"), tr("{} % interval", 100 * findings.confidence),
                 tr("Density {}", context.unit.label()), tr("Standard error")},
                rowOf(tr("From the map"), mapped.total, mapped.standardError, mapped.interval),
                rowOf(tr("Conventional"), conventional.density * area, conventional.standardError() * area,
                      {limits.lower * area, limits.upper * area})});
    page.paragraph(
        hasStrata(findings)
            ? tr("The conventional estimate is made as Distance makes it: it takes the transects as a random sample of "
                 "each stratum, and weighs the strata by their areas. The map also follows where in them the effort "
                 "lay.")
            : tr("The conventional estimate is made as Distance makes it for one stratum: it takes the transects as a "
                 "random sample of the region, and the encounter rate's error is {}. The map follows where the "
                 "effort lay, so the two differ where that was uneven.",
                 findings.survey.basisOfEncounterError()));
}

void addStrata(Page &page, const DistanceFindings &findings)
{
    const ZoneTable &strata = findings.strata;
    const AreaUnit unit = unitOfArea(10 * findings.region.area() / strata.names.size());
    const QString interval = tr("{} % interval", 100 * findings.confidence);
    std::vector<QStringList> rows{{tr("Stratum"), unit.name, tr("Transects"), tr("Sightings"), tr("Conventional total"),
                                   interval, tr("From the map"), interval}};
    for (int k = 0; k < length(findings.conventional.strata); ++k) {
        const ConventionalEstimate &own = findings.conventional.strata[k];
        const double area = findings.conventional.areas[k];
        const bool isNamed = k < strata.names.size();
        if (!isNamed && area <= 0)
            continue;
        const Interval limits = own.interval(findings.confidence);
        rows.push_back({isNamed ? strata.names[k] : tr("Beyond the strata"), tr("{}", area / unit.squareMetres),
                        tr("{}", own.samples), tr("{}", own.sightings),
                        own.samples > 0 ? roughly(own.density * area) : tr("not sampled"),
                        own.sightings > 0 ? roughRange({limits.lower * area, limits.upper * area}) : QString(),
                        isNamed ? roughly(strata.totals[k].total) : QString(),
                        isNamed ? roughRange(strata.totals[k].interval) : QString()});
    }
    page.heading(tr("Strata"));
    page.table(rows);
    page.paragraph(tr("The strata share one detection function, so their errors are not independent. With only one "
                      "transect, the conventional error is that of a Poisson count, which is likely too small."));
}

void addSources(Page &page, const DistanceFindings &findings)
{
    const Abundance &mapped = findings.abundance;
    const ConventionalEstimate &conventional = findings.conventional.whole;
    const double squared = square(mapped.individuals.total);
    const double ofMapped = square(mapped.individuals.standardError) / squared;
    const double ofChoice = varianceOfChoice(findings.survey.fits);
    const double ofConventional = conventional.relativeVariance();
    const auto rowOf = [&](const QString &name, double ours, double theirs) {
        const auto share = [](double part, double whole) { return perCent(whole > 0 ? part / whole : 0); };
        return QStringList{name, perCent(std::sqrt(ours)), share(ours, ofMapped), perCent(std::sqrt(theirs)),
                           share(theirs, ofConventional)};
    };
    if (!(squared > 0))
        return;
    page.heading(tr("Where the uncertainty comes from"));
    std::vector<QStringList> rows{
        {tr("Source"), tr("CV"), tr("Share of variance"), tr("Conventional CV"), tr("Share of variance")},
        rowOf(tr("The map, or the encounter rate"), mapped.ofMap / squared, conventional.ofEncounterRate),
        rowOf(tr("Detection probability"), std::max(0.0, mapped.ofDetection / squared - ofChoice),
              conventional.ofDetection)};
    if (findings.survey.fits.size() > 1)
        rows.push_back(rowOf(tr("Choice of the detection function"), ofChoice, 0));
    rows.push_back(rowOf(tr("Group size"), mapped.ofSize / squared, conventional.ofSize));
    if (findings.survey.signs)
        rows.push_back(rowOf(tr("Signs per animal"), mapped.ofSigns / squared, conventional.ofSigns));
    rows.push_back(rowOf(tr("Together"), ofMapped, ofConventional));
    page.table(rows);
    page.paragraph(tr("A CV is a standard error over its estimate, and their squares add up. More transects lessen the "
                      "first; more sightings lessen those of detection and size."));
}

QStringList detectionMethods(const DistanceSurvey &survey)
{
    const DetectionFit &fit = survey.detection();
    const Distances &distances = survey.distances;
    const DetectionFit *rival = survey.rival();
    QStringList sentences{
        distances.sampler == Sampler::Lines ? tr("Line transects, with {} km of effort, gave {} sightings",
                                                 survey.effort() / 1000, survey.sightings.size())
                                            : tr("Point transects, with {} visits to {} points, gave {} sightings",
                                                 survey.effort(), survey.groups.plots.size(), survey.sightings.size()),
        tr("within a truncation of {} m; {} beyond it were left out.", distances.truncation, survey.beyondTruncation)};
    if (distances.leftTruncation > 0)
        sentences << tr("The ground within {} m was taken as not searched.", distances.leftTruncation);
    sentences << tr(
        "A {} detection function ({}) was fitted to the {} by maximum likelihood{} (Buckland et al. 2001).",
        fit.function->name(), fit.function->describe(),
        distances.inBands() ? say("counts in bands (edges {} m)", bandsInWords(distances.edges)) : say("distances"),
        !rival                 ? ""
        : rival->aic < fit.aic ? say(", and preferred to the {}, whose fit ended on a bound", rival->function->name())
                               : say(", and preferred to the {} by AIC", rival->function->name()));
    std::vector<std::string> names;
    for (const DetectionDesign::Column &column : survey.design->columns())
        names.push_back(survey.design->covariates()[column.covariate].name);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    if (!names.empty())
        sentences << tr("The logarithm of its scale was linear in {}, and each sighting counted by the inverse of its "
                        "own probability (Marques and Buckland 2003).",
                        listInWords(names));
    return sentences << tr(
               "It gave a probability of detection of {}, standard error {}, with detection on the transect taken as "
               "certain{}.",
               fit.probability, fit.probability * std::sqrt(fit.relativeVariance),
               std::isnan(fit.chanceOfMisfit)
                   ? ""
                   : say(" ({} = {}, p = {})", distances.inBands() ? say("χ²") : say("Cramér–von Mises test: W²"),
                         QString::number(fit.misfit, 'f', 3), QString::number(fit.chanceOfMisfit, 'f', 3)));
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
    std::vector<std::string> sources{say("the map"), say("the detection probability")};
    if (survey.fits.size() > 1)
        sources.push_back(say("the choice of its function, by Akaike weights"));
    if (inGroups)
        sources.push_back(say("the group size"));
    if (survey.signs) {
        sources.push_back(say("the signs"));
        sentences << tr("Signs were turned into animals at {} to each, standard error {}.", survey.signs->perAnimal,
                        survey.signs->standardError);
    }
    sentences
        << tr("The variance of a total is the sum of those from {}.", listInWords(sources))
        << tr("In the conventional estimate the encounter rate's error was {}{}, and the interval was log-normal.",
              hasStrata(findings) ? say("that between the transects of each stratum") : survey.basisOfEncounterError(),
              survey.conventional.samples > 1
                  ? say(" ({} of Fewster et al. 2009)", survey.distances.sampler == Sampler::Lines ? "R2" : "P2")
                  : "");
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
    if (hasStrata(findings))
        addStrata(page, findings);
    addSources(page, findings);
    if (!table.names.isEmpty()) {
        page.heading(tr("Zones"));
        addZoneTable(page, context, tr("Zone"), table);
        if (survey.signs)
            page.paragraph(tr("What was seen is signs, and the totals are of animals."));
    }
    addDetection(page, survey);
    addDetectionEffects(page, survey, findings.confidence);
    checks.addTo(page);
    addEffects(page, findings.fitted);
    const char *buckland = "Buckland, S. T., Anderson, D. R., Burnham, K. P., Laake, J. L., Borchers, D. L. and "
                           "Thomas, L. (2001). Introduction to Distance Sampling. Oxford University Press.";
    const char *fewster = "Fewster, R. M. and others (2009). Estimating the encounter rate variance in distance "
                          "sampling. Biometrics 65, 225–236.";
    const char *miller =
        "Miller, D. L., Burt, M. L., Rexstad, E. A. and Thomas, L. (2013). Spatial models for distance sampling data: "
        "recent developments and future directions. Methods in Ecology and Evolution 4, 1001–1010.";
    QStringList references{buckland, fewster, krigingReference, miller};
    if (!survey.detection().effects.empty())
        references.insert(3, "Marques, F. F. C. and Buckland, S. T. (2003). Incorporating covariates into standard "
                             "line transect analyses. Biometrics 59, 924–935.");
    return finished(page, context, methodsOf(findings), references);
}

} // namespace ppkrige
