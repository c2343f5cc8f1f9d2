#include "../messages.h"
#include "map_figure.h"
#include "page.h"
#include "reports.h"

namespace ppkrige {

QString describeOutline(const ReportContext &context)
{
    return context.groundIsHull ? tr("The grey line is a hull around the points, guessed to be the surveyed ground.")
                                : tr("Grey lines bound the surveyed ground.");
}

void addLimitFigures(Page &page, const Raster &lower, const Raster &upper, const MapLegend &legend,
                     const Window &outline, double confidence)
{
    for (const Raster *limit : {&lower, &upper})
        page.figure(mapFigure(*limit, legend, outline),
                    tr(limit == &lower ? "The lower limit of each cell's {} % interval, on the map's colour scale."
                                       : "The upper limit of each cell's {} % interval, on the map's colour scale.",
                       100 * confidence));
}

void addMapFigures(Page &page, const ReportContext &context, const IntensityMap &map, const MapFigures &figures)
{
    const QString density = figures.things + " " + context.unit;
    page.figure(
        mapFigure(map.intensity, {density, Palette::Intensity, context.squareMetres}, figures.outline, figures.points),
        figures.caption);
    if (!map.error.empty())
        page.figure(mapFigure(map.error, {tr("Standard error {}", context.unit), Palette::Error, context.squareMetres},
                              figures.outline),
                    tr("How far one cell of {} m is likely to be from its true intensity. The errors of cells do not "
                       "add up. {}",
                       map.error.grid().cell, figures.totals));
    if (figures.confidence)
        addLimitFigures(page, map.lower, map.upper, {density, Palette::Intensity, context.squareMetres, &map.intensity},
                        figures.outline, *figures.confidence);
}

QByteArray mapReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                     const MapOptions &options, const IntensityMap &map,
                     const std::optional<CorrelationTable> &correlation)
{
    Page page(tr("Intensity of {}", context.subject));
    page.finding(fitted.intensityKnown ? tr("The mean intensity was given as {} {}.",
                                            fitted.intensity * context.squareMetres, context.unit)
                                       : tr("From {}{}, the mean intensity is {} {}.", describeData(survey),
                                            context.groundIsHull ? say(" (a guessed hull)") : "",
                                            fitted.intensity * context.squareMetres, context.unit));
    addMapFigures(page, context, map,
                  {tr("Points"), tr("The intensity, or density, of the points. {}", describeOutline(context)),
                   survey.window, survey.points, options.confidence,
                   tr(R"(For the number in an area, use "Totals by zone".)")});
    if (correlation) {
        page.heading(tr("How the points cluster"));
        addCorrelationFigure(page, *correlation);
    }
    addEffects(page, fitted);
    addLog(page, context);
    addMethods(page, context, survey, fitted, options, map);
    return page.html();
}

} // namespace ppkrige
