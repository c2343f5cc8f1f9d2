#include "../messages.h"
#include "core/mapping/extrapolation.h"
#include "map_figure.h"
#include "page.h"
#include "sections.h"

#include <cmath>

namespace ppkrige {

QString describeOutline(const ReportContext &context)
{
    return context.groundIsHull ? tr("The grey line is a hull around the points, guessed to be the surveyed ground.")
                                : tr("Grey lines bound the surveyed ground.");
}

QString describeCover(const Window &region, const Window &searched, const Progress &progress)
{
    const double share = shareOutside(region, searched, progress);
    if (share < 0.005)
        return {};
    return tr("The map covers {}, of which {} % was not searched and is predicted.", areaInWords(region.area()),
              share > 0.99 ? std::floor(1000 * share) / 10 : std::round(100 * share));
}

void addLimitFigures(Page &page, const Raster &lower, const Raster &upper, const Legend &legend, const Window &outline,
                     double confidence)
{
    for (const Raster *limit : {&lower, &upper})
        page.figure(mapFigure(*limit, legend, outline),
                    tr(limit == &lower ? "The lower limit of each cell's {} % interval, on the map's colour scale."
                                       : "The upper limit of each cell's {} % interval, on the map's colour scale.",
                       100 * confidence));
}

void addMapFigures(Page &page, const ReportContext &context, const IntensityMap &map, const MapFigures &figures)
{
    const Legend legend = densityLegend(map.intensity, context.unit, context.presentation);
    page.figure(mapFigure(map.intensity, legend, figures.outline, figures.points), figures.caption);
    if (!map.error.empty())
        page.figure(mapFigure(map.error, errorLegend(map.error, context.unit), figures.outline),
                    tr("How far one cell of {} m is likely to be from its true density. The errors of cells do not "
                       "add up. {}",
                       map.error.grid().cell, figures.totals));
    if (figures.confidence)
        addLimitFigures(page, map.lower, map.upper, legend, figures.outline, *figures.confidence);
}

} // namespace ppkrige
