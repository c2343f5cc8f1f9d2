#pragma once

#include "../output/legend.h"
#include "../output/looks.h"
#include "core/survey/survey.h"
#include "page.h"

namespace ppkrige {

/// Polygons over a raster.
struct Overlay {
    const Window *ground;
    Look look;
    QString name = {};
};

struct ShadedZone {
    const Window *ground;
    double value;
    QString name;
};

/// A raster with the survey's outline, a legend and a scale bar. `points` are drawn if they are few.
Figure mapFigure(const Raster &values, const Legend &legend, const Window &outline, const PointPattern &points = {},
                 const std::vector<Overlay> &overlays = {});
/// The same with new plots, of which the first are numbered.
Figure planFigure(const Raster &values, const Legend &legend, const Window &outline, const std::vector<Point> &plots,
                  double radius);
struct SmallMap {
    const Raster *values;
    QString name;
};
/// Rasters of one grid, side by side under one legend.
QString smallMaps(const std::vector<SmallMap> &maps, const Legend &legend);
/// As mapFigure(), for one or more zones, none of them empty.
Figure zoneFigure(std::vector<ShadedZone> zones, const Legend &legend, const Window &outline);

struct ShadedLine {
    const std::vector<Point> *path;
    double value;
};
/// Lines in the classes of a legend. The places are numbered from one.
Figure lineFigure(std::vector<ShadedLine> lines, const Legend &legend, const std::vector<Point> &numbered);

} // namespace ppkrige
