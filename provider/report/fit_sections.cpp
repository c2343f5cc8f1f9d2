#include "fit_sections.h"

#include "../framework/run.h"
#include "../input/survey/zones.h"
#include "../messages.h"
#include "chart.h"
#include "page.h"

namespace ppkrige {

namespace {

void addResiduals(Page &page, const SampleCheck &check)
{
    Chart chart(tr("Quantile of the normal distribution"), tr("Residual"));
    chart.addBand(tr("95 % of residuals, by chance"), bandColour, check.quantiles, check.lower, check.upper);
    const Chart::Values ends{check.quantiles.front(), check.quantiles.back()};
    chart.add(Chart::Mark::Dashes, {}, guideColour, ends, ends);
    chart.add(Chart::Mark::Dots, tr("Samples"), dataColour, check.quantiles, check.residuals);
    page.figure(chart.svg(), tr("Randomised quantile residuals of {} samples, each against what the others predict for "
                                "it. If the model is right they follow the dashed line.",
                                check.residuals.size()));
    page.paragraph(check.residualsDepart ? tr("The residuals depart from it by more than chance, so the intervals may "
                                              "be off. Strata or covariates may explain what the model misses.")
                                         : tr("The residuals follow it as well as chance allows."));
}

void addZeros(Page &page, const SampleCheck &check)
{
    const Interval &likely = check.likelyZeros;
    page.paragraph(tr("{} of these samples are zero, and the model expects {} (95 % interval {} to {}). {}",
                      check.zeros, std::round(check.expectedZeros), likely.lower, likely.upper,
                      likely.holds(check.zeros) ? say("So it accounts for the empty ones.")
                      : check.zeros > likely.upper
                          ? say("So some ground is emptier than the map shows, perhaps as unsuitable habitat.")
                          : say("So there are too few: check that the empty samples are in the data.")));
}

QString withError(double total, double standardError)
{
    if (std::isnan(total))
        return tr("not sampled");
    return std::isnan(standardError) ? roughly(total) : tr("{} ± {}", roughly(total), toText(standardError, 2));
}

} // namespace

FitSections::FitSections(const Observed &observed, const SurveyModel &fitted, const Progress &progress)
    : m_check(checkSamples(observed, fitted, progress.silent())), m_showsClustering(fitted.showsClustering)
{
}

FitSections::FitSections(const SurveyData &data, const Observed &observed, const SurveyModel &fitted,
                         const Progress &progress)
{
    // A tile has read only part of the survey.
    if (data.extent)
        return;
    *this = FitSections(observed, fitted, progress);
    if (data.strata.shapes.empty())
        return;
    const std::vector<Zone> zones = zonesOf(data.strata.shapes, data, observed, progress.silent());
    m_names = data.strata.names + QStringList(tr("All strata"));
    m_conventional = stratifiedEstimates(observed.survey(), zones, progress.silent());
    TotalsOptions options;
    options.memory = freeMemory();
    m_totals = zoneTotals(observed, fitted, zones, options, progress.silent());
}

void FitSections::addStrata(Page &page) const
{
    page.heading(tr("Strata"));
    const bool hasPlots = m_conventional.back().plots > 0;
    std::vector<QStringList> rows{
        {tr("Stratum"), hasPlots ? tr("Plots") : tr("Found"), tr("Conventional total"), tr("Model's total")}};
    for (int k = 0; k < m_names.size(); ++k) {
        const StratumEstimate &own = m_conventional[k];
        rows.push_back({m_names[k], hasPlots ? tr("{}", own.plots) : tr("{}", own.found),
                        withError(own.total, own.standardError),
                        withError(m_totals[k].total, m_totals[k].standardError)});
    }
    page.table(rows);
    page.paragraph(tr(
        "The conventional total is the density found in a stratum times its area. Its standard error takes the plots "
        "as a simple random sample, and needs two of them. The model also uses where in the stratum they lie."));
}

void FitSections::addTo(Page &page) const
{
    if (!m_names.isEmpty())
        addStrata(page);
    if (!m_check)
        return;
    page.heading(tr("How well the model fits"));
    if (m_showsClustering)
        page.paragraph(*m_showsClustering
                           ? tr("Clustering shows: samples that lie near each other are alike.")
                           : tr("No clear clustering shows: an even density could also have given these samples."));
    addResiduals(page, *m_check);
    addZeros(page, *m_check);
}

} // namespace ppkrige
