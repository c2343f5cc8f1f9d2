#pragma once

#include "../output/palette.h"
#include "core/survey/survey.h"

namespace ppkrige {

struct MapLegend {
    QString label;
    Palette palette;
    /// From the raster's values to the legend's.
    double factor = 1;
};

/// A raster with the survey's outline, a colour bar and a scale bar, as SVG. `points` are drawn if they are few.
QString mapFigure(const Raster &values, const MapLegend &legend, const Window &outline,
                  const PointPattern &points = {});

} // namespace ppkrige
