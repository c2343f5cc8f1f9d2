#include "../messages.h"
#include "page.h"
#include "reports.h"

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

QByteArray distanceReport(const ReportContext &context, const DistanceFindings &findings, const ZoneTable &table)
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
    addEffects(page, findings.fitted);
    addLog(page, context);
    addMethods(page, findings);
    return page.html();
}

} // namespace ppkrige
