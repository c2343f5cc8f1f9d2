#include "comparison_report.h"

#include "../messages.h"
#include "core/comparison/rough_density.h"
#include "map_figure.h"
#include "page.h"

namespace ppkrige {
namespace {

void addRatio(Page &page, const ComparisonFindings &findings)
{
    std::vector<Overlay> outlines;
    for (const SureArea &area : findings.areas)
        outlines.push_back(
            {&area.ground,
             area.higher ? R"(stroke="#67001f" stroke-width="1.3")" : R"(stroke="#053061" stroke-width="1.3")",
             QString::number(outlines.size() + 1)});
    const RatioMap &map = findings.map;
    const MapLegend legend{tr("Ratio, {}", findings.unit()), Palette::Ratio, 1, nullptr, findings.neutral()};
    page.figure(mapFigure(map.ratio, legend, findings.cases.window, {}, outlines),
                tr("The ratio of {} to {}, on a log scale. Dark outlines mark where it is surely above or below {}. "
                   "That holds for each place, not for a whole area at once. Grey lines bound the ground searched for "
                   "the first.",
                   findings.casesName, findings.controlsName, findings.options.threshold));
}

void addAreas(Page &page, const ComparisonFindings &findings)
{
    constexpr std::size_t mostRows = 30;
    std::vector<QStringList> rows{
        {tr("Area"), tr("Surely"), tr("km²"), tr("Ratio"), findings.casesName, findings.controlsName}};
    for (std::size_t k = 0; k < std::min(mostRows, findings.areas.size()); ++k) {
        const auto &[ground, higher, contrast] = findings.areas[k];
        rows.push_back({QString::number(k + 1), higher ? tr("higher") : tr("lower"), tr("{}", ground.area() / 1e6),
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
        const QString things = !first && findings.ofPeople() ? tr("People") : tr("Points");
        page.figure(mapFigure(roughDensity(*survey, findings.map.ratio.grid().bounds()),
                              {tr("{} per km²", things), Palette::Intensity, 1e6}, survey->window, survey->points),
                    tr("{}: {} in all, and their density on the ground that they come from.{}",
                       first ? findings.casesName : findings.controlsName, survey->count(),
                       survey->plots.empty() ? say(" It is lightly blurred.") : ""));
    }
}

void addLimits(Page &page, const ComparisonFindings &findings)
{
    page.heading(tr("How sure it is"));
    const RatioMap &map = findings.map;
    page.figure(mapFigure(map.exceedance, {tr("Probability"), Palette::EitherWay}, findings.cases.window),
                tr("The probability that the ratio exceeds {}. At one half the data do not tell either way.",
                   findings.options.threshold));
    const MapLegend legend{tr("Ratio, {}", findings.unit()), Palette::Ratio, 1, &map.ratio, findings.neutral()};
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
    Page page(tr("{} against {}", findings.casesName, findings.controlsName));
    page.finding(verdictOn(findings));
    if (!findings.model.varies() && !findings.areas.empty())
        page.paragraph(tr("Ground outside the outlines is not known to differ. It only has fewer points to tell by."));
    addRatio(page, findings);
    addAreas(page, findings);
    addEffects(page, findings);
    addPatterns(page, findings);
    addLimits(page, findings);
    addLog(page, context);
    addMethods(page, findings);
    return page.html();
}

} // namespace ppkrige
