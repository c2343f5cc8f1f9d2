#pragma once

#include "survey_plan.h"

namespace ppkrige {

/// Where a new plot can be.
struct PlotSite {
    Point place;
    double area;
    /// No other plot may come nearer to the place than this.
    double radius;
    /// From its edge to that of the nearest searched ground.
    double clearance;
};

/// That of a disc as large as the usual plot. For points that were not found in plots, it is made up, with a warning.
double radiusLike(const Survey &units, const Window &region, const Progress &progress);

/// Those that keep off the searched ground and the barriers, within `bounds`. They may overlap each other.
std::vector<PlotSite> sitesFor(const Survey &survey, const Window &region, const Box &bounds,
                               const Candidates &candidates, double radius, const Progress &progress);

} // namespace ppkrige
