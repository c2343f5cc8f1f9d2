#include "../messages.h"
#include "chart.h"
#include "page.h"
#include "reports.h"

namespace ppkrige {
namespace {

constexpr double deviationsFor95 = 1.96;

void addTable(Page &page, const std::vector<EffectSummary> &effects)
{
    std::vector<QStringList> rows{{tr("Effect"), tr("On log intensity"), tr("Standard error"), tr("95 % interval")}};
    for (const auto &[label, estimate, error] : effects)
        rows.push_back({tr("{}", label), tr("{}", estimate), tr("{}", error),
                        tr("{} to {}", estimate - deviationsFor95 * error, estimate + deviationsFor95 * error)});
    page.table(rows);
    page.paragraph(tr("A measurement's effect is per unit of it, and a class's is against the commonest class."));
}

void addCurve(Page &page, const EffectCurve &curve)
{
    Chart::Values lower;
    Chart::Values upper;
    for (std::size_t k = 0; k < curve.values.size(); ++k) {
        lower.push_back(curve.estimates[k] - deviationsFor95 * curve.standardErrors[k]);
        upper.push_back(curve.estimates[k] + deviationsFor95 * curve.standardErrors[k]);
    }
    Chart chart(tr("{}", curve.name), tr("Effect on log intensity"));
    chart.spanOnlyDataAcross();
    chart.addBand(tr("95 % interval"), bandColour, curve.values, lower, upper);
    chart.add(Chart::Mark::Dashes, {}, guideColour, {curve.values.front(), curve.values.back()}, {0, 0});
    chart.add(Chart::Mark::Line, tr("Effect"), modelColour, curve.values, curve.estimates);
    page.figure(chart.svg(), tr("The effect of {} over its surveyed values, beyond which it is held level. Zero is its "
                                "mean over the surveyed ground, and a rise of 0.7 doubles the intensity.",
                                curve.name));
}

} // namespace

void addEffects(Page &page, const Trend &trend)
{
    if (trend.effectCount() == 0)
        return;
    page.heading(tr("Covariates"));
    if (const std::vector<EffectSummary> straight = summarise(trend); !straight.empty())
        addTable(page, straight);
    for (const EffectCurve &curve : curvesOf(trend))
        addCurve(page, curve);
    page.paragraph(tr("The intervals allow for clustering. The pair correlation is that of what the trend leaves."));
}

} // namespace ppkrige
