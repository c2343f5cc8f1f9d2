#include "totals_report.h"

#include "../../messages.h"
#include "../../report/map_figure.h"
#include "../../report/page.h"

namespace ppkrige {

namespace {

QStringList methodsOf(const Survey &survey, const SurveyModel &fitted, const ZoneTable &table)
{
    MapOptions options;
    options.clamp = false;
    QStringList sentences{
        tr("Totals were estimated from {}, with ppkrige {}, by kriging for point processes (Gabriel et al. 2016).",
           describeData(survey), PPKRIGE_VERSION),
        survey.hasEffort() ? tr("They allow for the search effort: with an effort of up to one they include those that "
                                "were missed, and with more they are the numbers to expect at one visit.")
                           : tr("Each is the number that was seen in its zone plus a forecast of the rest.")};
    sentences << krigingMethods(fitted, table.totals.back().predictor, options)
              << tr("The {} % prediction intervals allow for chance and for the error of the kriging.",
                    100 * table.confidence);
    return sentences;
}

} // namespace

QString describeTotal(const ZoneTable &table, const Presentation &presentation)
{
    const ZoneTotal &all = table.totals.back();
    const QString things = presentation.quantityOr(tr("points"));
    if (all.standardError == 0 && all.total == all.observed && all.surveyed > 0.999)
        return tr("All zones together: {} {} seen, which is a complete count.", all.observed, things);
    if (all.surveyed == 0 && all.observed == 0 && !all.perVisit)
        return tr("All zones together: {} {} ({} % interval {} to {}), all of it forecast.", roughly(all.total), things,
                  100 * table.confidence, all.interval.lower, all.interval.upper);
    return tr("All zones together: {} {} seen, and {} {} ({} % interval {} to {}).{}", all.observed, things,
              roughly(all.total), all.perVisit ? say("to expect at one visit") : say("in all"), 100 * table.confidence,
              all.interval.lower, all.interval.upper, describeUnsearched(table));
}

QByteArray totalsReport(const ReportContext &context, const Survey &survey, const std::optional<SurveyModel> &fitted,
                        const ZoneTable &table, const FitSections &checks)
{
    Page page =
        pageFor(context, tr("Totals of {}", context.presentation.title()), describeTotal(table, context.presentation));
    const std::vector<double> densities = table.densities();
    std::vector<ShadedZone> shaded;
    for (int k = 0; k < table.names.size(); ++k)
        if (!table.zones[k].whole.empty())
            shaded.push_back({&table.zones[k].whole, densities[k], table.names[k]});
    // One zone would be one flat colour.
    if (shaded.size() > 1)
        page.figure(zoneFigure(shaded, classLegend(densities, context.unit, context.presentation), survey.window),
                    tr("Each zone's total over its area. Grey lines bound the surveyed ground."));
    addZoneTable(page, context, tr("Zone"), table);
    addNoteOnPlots(page, table);
    page.paragraph(
        tr("A total is the points seen, plus a forecast of those that were not. Where ground was visited more than "
           "once, it is the number to expect at one visit. Intervals do not add up, so the zones together have one of "
           "their own."));
    checks.addTo(page);
    if (fitted)
        addEffects(page, *fitted);
    return finished(page, context, fitted ? methodsOf(survey, *fitted, table) : QStringList());
}

} // namespace ppkrige
