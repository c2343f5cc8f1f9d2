#include "common_ground.h"

#include "../../input/survey/outline.h"
#include "../../messages.h"
#include "core/survey/hull.h"
#include "core/survey/locator.h"

#include <cmath>

namespace ppkrige {
namespace {

/// With room for the points on it, even if they are in a line.
Window hullOf(const Ring &places)
{
    const Box box = boundsOf(places);
    const double margin = std::max(0.005 * box.longerSide(), 1e-3);
    Ring corners;
    for (const Point &p : places.size() > 2 ? convexHull(places) : places)
        corners.insert(corners.end(), {{p.x - margin, p.y - margin},
                                       {p.x + margin, p.y - margin},
                                       {p.x + margin, p.y + margin},
                                       {p.x - margin, p.y + margin}});
    return Window({{convexHull(std::move(corners)), {}}});
}

} // namespace

Ring placesIn(const SurveyLayers &layers, const Plane &plane, const Progress &progress)
{
    const FoundPoints &found = layers.points.value();
    PointPattern points = found.points;
    plane.project(points, found.crs, progress.silent());
    Ring places;
    std::copy_if(points.begin(), points.end(), std::back_inserter(places),
                 [](const Point &p) { return !std::isnan(p.x); });
    return places;
}

Window groundOfBoth(Ring cases, const Ring &controls, const Progress &progress)
{
    const auto countBeyond = [](const Ring &places, const Ring &others) {
        const Locator locator(hullOf(others));
        return static_cast<double>(
            std::count_if(places.begin(), places.end(), [&](const Point &p) { return !locator.contains(p); }));
    };
    const auto first = static_cast<double>(cases.size());
    const auto second = static_cast<double>(controls.size());
    const double firstBeyond = countBeyond(cases, controls);
    const double secondBeyond = countBeyond(controls, cases);
    // The hull of n points leaves out some 6 ln(n) / n of their ground at most, and few points tell nothing.
    const auto isTelling = [](double beyond, double own, double others) {
        return beyond >= 10 && beyond / own > 0.1 + 6 * std::log(others + 1) / others;
    };
    const bool telling = isTelling(firstBeyond, first, second) || isTelling(secondBeyond, second, first);
    if (firstBeyond == first && secondBeyond == second && std::min(first, second) >= 10)
        refuse("The two patterns lie too far apart to compare: no point of either is among those of the other. Check "
               "that the layers belong together and have their true CRS. If all the ground was searched for both, "
               "give it as WINDOW.");
    if (telling)
        progress.warn(say("No surveyed area was given, so both patterns are taken to come from the same ground. But {} "
                          "points of the first lie beyond the outermost of the second, and {} the other way round. If "
                          "the searches differed, that is mistaken for a difference: give WINDOW and CONTROL_WINDOW.",
                          firstBeyond, secondBeyond));
    else
        progress.inform(say("No surveyed area was given, so both patterns are taken to come from the same ground."));
    cases.insert(cases.end(), controls.begin(), controls.end());
    return hullOf(cases);
}

Area groundOf(const std::vector<const Window *> &windows, const Progress &progress)
{
    double area = 0;
    for (const Window *window : windows)
        area = std::max(area, window->area());
    const Window hull = convexHullOf(windows);
    // Plots or tracks only sample the ground between them.
    if (areTooManyToJoin(windows) || area < 0.6 * hull.area())
        return Area::ofSeparate({geometryOf(hull)});
    return joinedGround(windows, progress);
}

} // namespace ppkrige
