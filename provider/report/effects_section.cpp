#include "../messages.h"
#include "chart.h"
#include "core/support/special_functions.h"
#include "page.h"
#include "sections.h"

#include <cmath>

namespace ppkrige {
namespace {

void addTable(Page &page, const std::vector<EffectSummary> &effects)
{
    std::vector<QStringList> rows{{tr("Covariate"), tr("Effect ({} % interval)", 100 * confidenceOfEffects),
                                   tr("Coefficient"), tr("Its standard error")}};
    for (const EffectSummary &effect : effects) {
        const auto [factor, lower, upper] = effect.factorsInWords(confidenceOfEffects);
        rows.push_back({tr("{}", effect.change), tr("{} times as many ({} to {})", factor, lower, upper),
                        tr("{}", toText(effect.estimate, 3)), tr("{}", toText(effect.standardError, 2))});
    }
    page.table(rows);
    page.paragraph(tr("Each effect holds with the other covariates kept the same, and a class's is against the "
                      "commonest class. If its interval takes in 1, there may be no effect. The coefficient is the "
                      "change in the logarithm of the density, for a class or for one unit of a measurement."));
}

} // namespace

void addEffectCurve(Page &page, const EffectCurve &curve, const QString &what, double confidence)
{
    const auto at = [&](double deviations) {
        Chart::Values factors(curve.values.size());
        for (std::size_t k = 0; k < factors.size(); ++k)
            factors[k] = std::exp(curve.estimates[k] + deviations * curve.standardErrors[k]);
        return factors;
    };
    const double score = normalQuantile((1 + confidence) / 2);
    const Chart::Values factors = at(0);
    Chart chart(tr("{}", curve.name), tr("Factor on the {}", what));
    chart.spanOnlyDataAcross();
    chart.capAt(3 * *std::max_element(factors.begin(), factors.end()));
    chart.addBand(tr("{} % interval", 100 * confidence), bandColour, curve.values, at(-score), at(score));
    chart.add(Chart::Mark::Dashes, {}, guideColour, {curve.values.front(), curve.values.back()}, {1, 1});
    chart.add(Chart::Mark::Line, tr("Effect"), modelColour, curve.values, factors);
    page.figure(chart.svg(), tr("The effect of {} over its surveyed values, beyond which it is held level. At 1 the {} "
                                "is that of a typical place in the survey, and at 2 it is twice that.",
                                curve.name, what));
}

void addEffects(Page &page, const SurveyModel &fitted)
{
    const Trend &trend = fitted.trend;
    if (trend.effectCount() == 0)
        return;
    page.heading(tr("Covariates"));
    if (const std::vector<EffectSummary> straight = summarise(trend); !straight.empty())
        addTable(page, straight);
    for (const EffectCurve &curve : curvesOf(trend))
        addEffectCurve(page, curve, tr("density"), confidenceOfEffects);
    page.paragraph(tr(
        "The intervals allow for clustering. The clustering itself is that which the covariates leave unexplained."));
    if (fitted.varyingField())
        page.paragraph(tr("These effects compare places that lie near each other, since the log-Gaussian predictor "
                          "credits broad differences to clustering. The linear predictor compares over the whole "
                          "survey, and its effects can be larger, or even reversed."));
}

} // namespace ppkrige
