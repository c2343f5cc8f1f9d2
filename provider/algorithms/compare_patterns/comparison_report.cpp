#include "comparison_report.h"

#include "../../messages.h"
#include "../../report/map_figure.h"
#include "../../report/page.h"
#include "core/comparison/rough_density.h"
#include "core/support/ranges.h"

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

QStringList methodsOf(const ComparisonFindings &findings, bool hasDistricts)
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
    if (hasDistricts)
        sentences << tr("Each district's rate is the posterior mean under a shared Gaussian field and an effect of its "
                        "own, as in the model of Besag, York and Mollié, averaged over their variances.");
    sentences << tr(
        "Errors allow for points that come in groups. Limits are pointwise, from the Laplace approximation. "
        "The map was made on cells of {} m with ppkrige {}.",
        findings.map.ratio.grid().cell, PPKRIGE_VERSION);
    return sentences;
}

} // namespace

QByteArray comparisonReport(const ReportContext &context, const ComparisonFindings &findings,
                            const std::optional<DistrictTable> &districts)
{
    Page page = pageFor(context, tr("{} against {}", findings.casesName, findings.controlsName), verdictOn(findings));
    if (!findings.model.varies() && !findings.areas.empty())
        page.paragraph(tr("Ground outside the outlines is not known to differ. It only has fewer points to tell by."));
    const Legend legend = findings.legend(context.presentation);
    addRatio(page, findings, legend);
    addAreas(page, findings);
    addEffects(page, findings);
    if (districts)
        addDistricts(page, *districts, findings, context.presentation);
    addPatterns(page, findings);
    addLimits(page, findings, legend);
    return finished(page, context, methodsOf(findings, districts.has_value()),
                    {"Kelsall, J. E. and Diggle, P. J. (1998). Spatial variation in risk of disease: a nonparametric "
                     "binary regression approach. Applied Statistics 47, 559–573."});
}

} // namespace ppkrige
