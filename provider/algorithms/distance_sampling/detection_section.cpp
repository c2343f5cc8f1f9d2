#include "distance_report.h"

#include "../../messages.h"
#include "../../report/chart.h"
#include "../../report/page.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Each bar is the sightings in a band over those that it would hold if all were seen, so bars and curve share a scale.
void addBars(Chart &chart, const Distances &distances, const DetectionFit &fit)
{
    const auto count = static_cast<double>(distances.values.size());
    const Index bars = std::clamp<Index>(std::lround(std::sqrt(count)), 4, 20);
    const double width = distances.truncation / static_cast<double>(bars);
    std::vector<double> inBand(bars);
    for (const double distance : distances.values)
        ++inBand[std::min(static_cast<Index>(distance / width), bars - 1)];
    const auto shareWithin = [&](double distance) {
        return std::pow(distance / distances.truncation, distances.sampler == Sampler::Lines ? 1 : 2);
    };
    for (Index bar = 0; bar < bars; ++bar) {
        const double from = width * static_cast<double>(bar);
        const double height = inBand[bar] * fit.probability / (count * (shareWithin(from + width) - shareWithin(from)));
        chart.addBand(bar == 0 ? tr("Sightings") : QString(), bandColour, {from + 0.02 * width, from + 0.98 * width},
                      {0, 0}, {height, height});
    }
}

void addCurve(Chart &chart, const DetectionFunction &function, double truncation, bool isUsed)
{
    constexpr int steps = 200;
    Chart::Values distances(steps + 1);
    Chart::Values chances(steps + 1);
    for (int k = 0; k <= steps; ++k) {
        distances[k] = truncation * k / steps;
        chances[k] = function.at(distances[k]);
    }
    chart.add(isUsed ? Chart::Mark::Line : Chart::Mark::Dashes, tr(isUsed ? "{} (used)" : "{}", function.name()),
              isUsed ? modelColour : dataColour, distances, chances);
}

} // namespace

void addDetection(Page &page, const DistanceSurvey &survey)
{
    const Distances &distances = survey.distances;
    const DetectionFit &used = survey.detection();
    page.heading(tr("Detection function"));
    Chart chart(distances.sampler == Sampler::Lines ? tr("Distance from the line (m)")
                                                    : tr("Distance from the point (m)"),
                tr("Probability of detection"));
    addBars(chart, distances, used);
    std::vector<QStringList> rows{{tr("Function"), tr("Parameters"), tr("Probability"), tr("Standard error"), tr("AIC"),
                                   tr("W²"), tr("p-value")}};
    for (const DetectionFit &fit : survey.fits) {
        addCurve(chart, *fit.function, distances.truncation, &fit == &used);
        rows.push_back({tr("{}", fit.function->name()),
                        tr(fit.endsOnBound ? "{} (on a bound)" : "{}", fit.function->describe()),
                        tr("{}", fit.probability), tr("{}", fit.probability * std::sqrt(fit.relativeVariance)),
                        QString::number(fit.aic, 'f', 1), QString::number(fit.misfit, 'f', 3),
                        fit.chanceOfMisfit < 0.001 ? "< 0.001" : QString::number(fit.chanceOfMisfit, 'f', 3)});
    }
    page.figure(chart.svg(), tr("The {} distances, for the area of each band, and the fitted curve. The bars should "
                                "follow it, above all at the left.",
                                distances.values.size()));
    page.table(rows);
    page.paragraph(tr("W² is the Cramér–von Mises test of goodness of fit. {}",
                      used.chanceOfMisfit < 0.05
                          ? say("Its p-value is under 0.05, so the distances depart from the curve that was used.")
                          : say("It finds no departure of the distances from the curve that was used.")));
}

} // namespace ppkrige
