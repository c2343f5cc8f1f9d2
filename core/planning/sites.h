#pragma once

#include "survey_plan.h"

namespace ppkrige {

/// Where a new plot can be.
struct PlotSite {
    Point place;
    double area;
    /// No other plot may come nearer to the place than this.
    double radius;
    /// As in a plan's step.
    std::optional<Index> candidate = {};
    /// Of one that was given as a polygon.
    const Window *shape = nullptr;
    /// From its edge to that of the nearest searched ground.
    double clearance = 0;

    /// The same to another. Negative if they overlap.
    double clearanceFrom(const PlotSite &other) const;
};

struct PlotSize {
    /// Of a disc of its area, and of the largest that fits in it.
    double radius;
    double inner;
};
/// That of the usual plot. For points that were not found in plots, it is made up, with a warning.
PlotSize sizeLike(const Survey &units, const Window &region, const Progress &progress);

/// Those in the region that keep off the searched ground and the barriers. They may overlap each other. The candidates
/// must outlive them.
std::vector<PlotSite> sitesFor(const Survey &survey, const Window &region, const Candidates &candidates, PlotSize size,
                               const Progress &progress);

} // namespace ppkrige
