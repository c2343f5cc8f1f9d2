#pragma once

#include "../survey/observations.h"

namespace ppkrige {

class Routes;

/// What a plot holds under this intensity.
double sumOver(const BinnedPlot &plot, const Raster &intensity);

/// Multiplies the intensity by a smooth surface, until each plot holds its target, as in Tobler's (1979)
/// pycnophylactic interpolation. The targets must be above zero. With a `finestScale`, it stops short at that.
/// `routes`, unless null, are the ways between the cells.
void bendToHold(const std::vector<double> &targets, const Exposure &exposure, const Routes *routes, double finestScale,
                Raster &intensity, const Progress &progress);

} // namespace ppkrige
