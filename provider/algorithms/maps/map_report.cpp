#include "map_report.h"

#include "../../messages.h"
#include "../../report/page.h"

namespace ppkrige {

QByteArray mapReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                     const MapOptions &options, const IntensityMap &map, const QString &cover,
                     const std::optional<CorrelationTable> &correlation)
{
    const QString mean = tr("{} {}", fitted.intensity * context.unit.squareMetres, context.unit.label());
    const QString found = fitted.intensityKnown ? tr("The mean density was given as {}.", mean)
                                                : tr("From {}{}, the mean density is {}.",
                                                     describeData(survey, context.presentation.quantity),
                                                     context.groundIsHull ? say(" (a guessed hull)") : "", mean);
    Page page = pageFor(context, tr("Density of {}", context.presentation.title()), (found + " " + cover).trimmed());
    addMapFigures(page, context, map,
                  {tr("The density. {}", describeOutline(context)), survey.window, survey.points, options.confidence,
                   tr(R"(For the number in an area, use "Totals by zone".)")});
    if (correlation) {
        page.heading(tr("How the points cluster"));
        addCorrelationFigure(page, *correlation);
    }
    addEffects(page, fitted);
    return finished(page, context, mapMethods(context, survey, fitted, options, map));
}

} // namespace ppkrige
