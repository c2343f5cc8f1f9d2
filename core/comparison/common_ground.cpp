#include "common_ground.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/hull.h"
#include "../survey/locator.h"

#include <cmath>

namespace ppkrige {

namespace {

/// With room for the points on it, even if they are in a line.
Window hullOf(const Ring &places)
{
    const Box box = boundsOf(places);
    const double margin = std::max(0.005 * box.longerSide(), 1e-3);
    Ring corners;
    for (const Point &p : convexHull(places))
        corners.insert(corners.end(), {{p.x - margin, p.y - margin},
                                       {p.x + margin, p.y - margin},
                                       {p.x + margin, p.y + margin},
                                       {p.x - margin, p.y + margin}});
    return Window({{convexHull(std::move(corners)), {}}});
}

} // namespace

Window groundOfBoth(Ring cases, const Ring &controls, const Progress &progress)
{
    const auto countBeyond = [](const Ring &places, const Ring &others) {
        const Locator locator(hullOf(others));
        return static_cast<double>(countIf(places, [&](const Point &p) { return !locator.contains(p); }));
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
        throw InputError(
            text("The two patterns lie too far apart to compare: no point of either is among those of the other. Check "
                 "that the layers belong together and have their true CRS. If all the ground was searched for both, "
                 "give it as {window}."));
    if (telling)
        progress.warn(text(
            "No surveyed area was given, so both patterns are taken to come from the same ground. But {} "
            "points of the first lie beyond the outermost of the second, and {} the other way round. If "
            "the searches differed, that is mistaken for a difference: give {window} and {window of the controls}.",
            firstBeyond, secondBeyond));
    else
        progress.inform(text("No surveyed area was given, so both patterns are taken to come from the same ground."));
    cases.insert(cases.end(), controls.begin(), controls.end());
    return hullOf(cases);
}

} // namespace ppkrige
