#include "../messages.h"
#include "map_figure.h"
#include "page.h"
#include "reports.h"

namespace ppkrige {

QByteArray mapReport(const ReportContext &context, const Survey &survey, const SurveyModel &fitted,
                     const MapOptions &options, const IntensityMap &map,
                     const std::optional<CorrelationTable> &correlation)
{
    Page page(tr("Intensity of {}", context.subject));
    page.figure(mapFigure(map.intensity, {tr("Points {}", context.unit), Palette::Intensity, context.squareMetres},
                          survey.window, survey.points),
                tr("The intensity. Grey lines bound the surveyed ground, where it averages {} {}.",
                   fitted.intensity * context.squareMetres, context.unit));
    if (!map.error.empty())
        page.figure(mapFigure(map.error, {tr("Standard error {}", context.unit), Palette::Error, context.squareMetres},
                              survey.window),
                    tr("How far the map is likely to be from the true intensity."));
    if (options.confidence)
        for (const Raster *limit : {&map.lower, &map.upper})
            page.figure(
                mapFigure(*limit,
                          {tr("Points {}", context.unit), Palette::Intensity, context.squareMetres, &map.intensity},
                          survey.window),
                tr(limit == &map.lower ? "The lower limit of each cell's {} % interval, on the map's colour scale."
                                       : "The upper limit of each cell's {} % interval, on the map's colour scale.",
                   100 * *options.confidence));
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
