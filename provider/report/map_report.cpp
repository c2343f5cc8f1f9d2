#include "../messages.h"
#include "map_figure.h"
#include "page.h"
#include "reports.h"

namespace ppkrige {

void addMapFigures(Page &page, const ReportContext &context, const IntensityMap &map, const MapFigures &figures)
{
    const QString density = figures.things + " " + context.unit;
    page.figure(
        mapFigure(map.intensity, {density, Palette::Intensity, context.squareMetres}, figures.outline, figures.points),
        figures.caption);
    if (!map.error.empty())
        page.figure(mapFigure(map.error, {tr("Standard error {}", context.unit), Palette::Error, context.squareMetres},
                              figures.outline),
                    tr("How far the map is likely to be from the true intensity."));
    if (figures.confidence)
        for (const Raster *limit : {&map.lower, &map.upper})
            page.figure(
                mapFigure(*limit, {density, Palette::Intensity, context.squareMetres, &map.intensity}, figures.outline),
                tr(limit == &map.lower ? "The lower limit of each cell's {} % interval, on the map's colour scale."
                                       : "The upper limit of each cell's {} % interval, on the map's colour scale.",
                   100 * *figures.confidence));
}

QByteArray mapReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                     const MapOptions &options, const IntensityMap &map,
                     const std::optional<CorrelationTable> &correlation)
{
    Page page(tr("Intensity of {}", context.subject));
    addMapFigures(page, context, map,
                  {tr("Points"),
                   tr("The intensity. Grey lines bound the surveyed ground, where it averages {} {}.",
                      fitted.intensity * context.squareMetres, context.unit),
                   survey.window, survey.points, options.confidence});
    if (correlation) {
        page.heading(tr("Pair correlation"));
        addCorrelationFigure(page, *correlation);
    }
    addEffects(page, fitted.trend);
    addLog(page, context);
    addMethods(page, survey, fitted, options, map);
    return page.html();
}

} // namespace ppkrige
