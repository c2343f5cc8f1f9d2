#include "comparison_report.h"

#include "../messages.h"
#include "core/comparison/rough_density.h"
#include "map_figure.h"
#include "page.h"

namespace ppkrige {
namespace {

void addRatio(Page &page, const ComparisonFindings &findings, const Legend &legend)
{
    std::vector<Overlay> outlines;
    for (const SureArea &area : findings.areas)
        outlines.push_back({&area.ground, sideLook(area.higher),
                            length(outlines) < mostRanksShown ? QString::number(outlines.size() + 1) : QString()});
    const RatioMap &map = findings.map;
    page.figure(mapFigure(map.ratio, legend, findings.cases.window, {}, outlines),
                tr("The ratio of {} to {}, on a log scale. Outlines mark where it is surely above {} (solid) or below "
                   "it (dashed). "
                   "That holds for each place, not for a whole area at once. Grey lines bound the ground searched for "
                   "the first.",
                   findings.casesName, findings.controlsName, findings.thresholdInWords()));
}

void addAreas(Page &page, const ComparisonFindings &findings)
{
    constexpr std::size_t mostRows = 30;
    std::vector<QStringList> rows{
        {tr("Area"), tr("Surely"), tr("Size"), tr("Ratio"), findings.casesName, findings.controlsName}};
    for (std::size_t k = 0; k < std::min(mostRows, findings.areas.size()); ++k) {
        const auto &[ground, higher, contrast] = findings.areas[k];
        rows.push_back({QString::number(k + 1), higher ? tr("higher") : tr("lower"), areaInWords(ground.area()),
                        roundedRatio(contrast.ratio), tr("{}", contrast.cases), tr("{}", contrast.controls)});
    }
    if (!findings.areas.empty())
        page.table(rows);
    if (findings.areas.size() > mostRows)
        page.paragraph(tr("Those are the largest {} of {} areas.", mostRows, findings.areas.size()));
}

void addPatterns(Page &page, const ComparisonFindings &findings)
{
    page.heading(tr("The two patterns"));
    for (const Survey *survey : {&findings.cases, &findings.controls}) {
        const bool first = survey == &findings.cases;
        const Presentation things{!first && findings.ofPeople() ? tr("People") : QString()};
        const Raster density = roughDensity(*survey, findings.map.ratio.grid().bounds());
        page.figure(
            mapFigure(density, densityLegend(density, {tr("km²"), 1e6}, things), survey->window, survey->points),
            tr("{}: {} in all, and their density on the ground that they come from.{}",
               first ? findings.casesName : findings.controlsName, survey->count(),
               survey->plots.empty() ? say(" It is lightly blurred.") : ""));
    }
}

void addLimits(Page &page, const ComparisonFindings &findings, const Legend &legend)
{
    page.heading(tr("How sure it is"));
    const RatioMap &map = findings.map;
    page.figure(mapFigure(map.exceedance, findings.legendOfProbability(), findings.cases.window),
                tr("The probability that the ratio exceeds {}. At one half the data do not tell either way.",
                   findings.thresholdInWords()));
    addLimitFigures(page, map.lower, map.upper, legend, findings.cases.window, findings.options.confidence);
}

void addEffects(Page &page, const ComparisonFindings &findings)
{
    if (findings.model.trend.effectCount() == 0)
        return;
    page.heading(tr("Covariates"));
    for (const QString &sentence : describeEffects(findings))
        page.paragraph(sentence);
    for (const EffectCurve &curve : curvesOf(findings.model.trend))
        addEffectCurve(page, curve, tr("ratio"), findings.options.confidence);
    page.paragraph(findings.model.varies()
                       ? tr("The intervals allow for what else makes the ratio vary between places.")
                       : tr("Together these effects are too unsure to be mapped."));
}

} // namespace

QByteArray comparisonReport(const ReportContext &context, const ComparisonFindings &findings)
{
    Page page = pageFor(context, tr("{} against {}", findings.casesName, findings.controlsName), verdictOn(findings));
    if (!findings.model.varies() && !findings.areas.empty())
        page.paragraph(tr("Ground outside the outlines is not known to differ. It only has fewer points to tell by."));
    const Legend legend = findings.legend(context.presentation);
    addRatio(page, findings, legend);
    addAreas(page, findings);
    addEffects(page, findings);
    addPatterns(page, findings);
    addLimits(page, findings, legend);
    addLog(page, context);
    addMethods(page, findings);
    return page.html();
}

} // namespace ppkrige
