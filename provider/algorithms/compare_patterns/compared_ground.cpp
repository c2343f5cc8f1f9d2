#include "comparison_reader.h"

#include "../../input/survey/outline.h"
#include "core/survey/hull.h"

#include <algorithm>

namespace ppkrige {

Ring placesIn(const SurveyLayers &layers, const Site &site, const Progress &progress)
{
    const FoundPoints &found = layers.points.value();
    return verticesOf(placePoints(found.points, {{}, found.crs, {}}, site, progress.silent()));
}

Area groundOf(const std::vector<const Window *> &windows, const Progress &progress)
{
    double area = 0;
    for (const Window *window : windows)
        area = std::max(area, window->area());
    const Window hull = convexHullOf(windows);
    // Plots or tracks only sample the ground between them.
    if (areTooManyToJoin(windows) || area < 0.6 * hull.area())
        return Area::of(hull);
    return joinedGround(windows, progress);
}

} // namespace ppkrige
