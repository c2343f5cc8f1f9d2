#pragma once

#include "../output/palette.h"
#include "core/survey/survey.h"
#include "page.h"

namespace ppkrige {

struct MapLegend {
    QString label;
    Palette palette;
    /// From the raster's values to the legend's.
    double factor = 1;
    /// The raster whose colour scale it takes, if not its own.
    const Raster *colouredLike = nullptr;
    /// As for a Stretch.
    double neutral = 1;
};

/// An outline over a raster. `stroke` is a string of SVG attributes.
struct Overlay {
    const Window *ground;
    QString stroke;
    QString name = {};
};

struct ShadedZone {
    const Window *ground;
    double value;
    QString name;
};

/// A raster with the survey's outline, a colour bar and a scale bar. `points` are drawn if they are few.
Figure mapFigure(const Raster &values, const MapLegend &legend, const Window &outline, const PointPattern &points = {},
                 const std::vector<Overlay> &overlays = {});
/// The same for one or more zones, none of them empty.
Figure zoneFigure(std::vector<ShadedZone> zones, const MapLegend &legend, const Window &outline);

} // namespace ppkrige
