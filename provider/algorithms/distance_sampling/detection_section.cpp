#include "distance_report.h"

#include "../../messages.h"
#include "../../report/page.h"
#include "core/distance/detection/detection_probability.h"

#include <cmath>

namespace ppkrige {
namespace {

Chart::Values evenSteps(double from, double to, Index steps)
{
    Chart::Values values(steps + 1);
    for (Index k = 0; k <= steps; ++k)
        values[k] = from + (to - from) * static_cast<double>(k) / static_cast<double>(steps);
    return values;
}

/// Each bar is the sightings in a band over those that it would hold if all were seen, so bars and curve share a scale.
void addBars(Chart &chart, const Distances &distances, const DetectionFit &fit)
{
    const auto count = static_cast<double>(distances.values.size());
    const Chart::Values edges = distances.inBands()
                                    ? distances.edges
                                    : evenSteps(distances.leftTruncation, distances.truncation,
                                                std::clamp<Index>(std::lround(std::sqrt(count)), 4, 20));
    std::vector<double> inBand(edges.size() - 1);
    for (const double distance : distances.values)
        ++inBand[bandOf(distance, edges)];
    for (std::size_t bar = 0; bar < inBand.size(); ++bar) {
        const double share = distances.groundBetween(edges[bar], edges[bar + 1]) / distances.searchedGround();
        const double height = inBand[bar] * fit.probability / (count * share);
        const double gap = std::min(0.02 * (edges[bar + 1] - edges[bar]), 0.002 * distances.truncation);
        chart.addBand(bar == 0 ? tr("Sightings") : QString(), bandColour, {edges[bar] + gap, edges[bar + 1] - gap},
                      {0, 0}, {height, height});
    }
}

QStringList rowOf(const DetectionFit &fit, const DistanceSurvey &survey)
{
    return {nameOfFit(fit, survey),
            tr(fit.endsOnBound ? "{} (on a bound)" : "{}", fit.function->describe()),
            tr("{}", fit.probability),
            tr("{}", fit.probability * std::sqrt(fit.relativeVariance)),
            QString::number(fit.aic, 'f', 1),
            QString::number(fit.misfit, 'f', 3),
            std::isnan(fit.chanceOfMisfit) ? QString()
            : fit.chanceOfMisfit < 0.001   ? "<0.001"
                                           : QString::number(fit.chanceOfMisfit, 'f', 3)};
}

} // namespace

Chart chartOfDetection(const Distances &distances)
{
    return {distances.sampler == Sampler::Lines ? tr("Distance from the line (m)") : tr("Distance from the point (m)"),
            tr("Probability of detection")};
}

Chart::Values distancesAlong(const Distances &distances) { return evenSteps(0, distances.truncation, 200); }

QString nameOfFit(const DetectionFit &fit, const DistanceSurvey &survey)
{
    return tr(fit.effects.size() < survey.detection().effects.size() ? "{}, no covariates" : "{}",
              fit.function->name());
}

void addDetection(Page &page, const DistanceSurvey &survey)
{
    const Distances &distances = survey.distances;
    const DetectionFit &used = survey.detection();
    page.heading(tr("Detection function"));
    Chart chart = chartOfDetection(distances);
    addBars(chart, distances, used);
    const Chart::Values along = distancesAlong(distances);
    chart.add(Chart::Mark::Line, tr("{} (used)", used.function->name()), modelColour, along,
              meanDetection(used, distances, along));
    if (const DetectionFit *rival = survey.rival())
        chart.add(Chart::Mark::Dashes, tr("{}", rival->function->name()), dataColour, along,
                  meanDetection(*rival, distances, along));
    page.figure(chart.svg(),
                tr("The {} distances, for the area of each band, and the fitted curve{}. The bars should "
                   "follow it, above all at the left.",
                   distances.values.size(), used.effects.empty() ? "" : say(", as a mean over all groups")));
    const QString statistic = distances.inBands() ? tr("χ²") : tr("W²");
    std::vector<QStringList> rows{{tr("Function"), tr("Parameters"), tr("Probability"), tr("Standard error"), tr("AIC"),
                                   statistic, tr("p-value")}};
    for (const DetectionFit &fit : survey.fits)
        rows.push_back(rowOf(fit, survey));
    page.table(rows);
    page.paragraph(tr("{} is {} test of goodness of fit. {}", statistic,
                      distances.inBands() ? say("Pearson's") : say("the Cramér–von Mises"),
                      std::isnan(used.chanceOfMisfit)
                          ? say("There are too few bands for it to judge the curve that was used.")
                      : used.chanceOfMisfit < 0.05
                          ? say("Its p-value is under 0.05, so the distances depart from the curve that was used.")
                          : say("It finds no departure of the distances from the curve that was used.")));
    if (survey.fits.size() > 1)
        page.paragraph(tr("The first function was used. A lower AIC is better, and within about 2 they fit alike. As "
                          "far as those that fit alike disagree, the intervals from the map include that."));
}

} // namespace ppkrige
