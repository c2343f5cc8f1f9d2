#include "survey_parts.h"

#include "../../messages.h"
#include "core/support/ranges.h"
#include "core/survey/hull.h"
#include "core/survey/locator.h"
#include "core/survey/on_lines.h"
#include "core/survey/places.h"
#include "core/survey/summed_effort.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Less than this is the rounding of a sum of counts.
constexpr double leastCount = 1e-6;

/// Some searched ground, and the points on it.
struct Narrowed {
    Area area;
    Survey survey;
    /// The count of the points that were not on it.
    double dropped = 0;
};

Narrowed narrowedTo(Area area, PointPattern points, double snap, const Progress &progress)
{
    Narrowed narrowed;
    narrowed.survey.window = area.window();
    narrowed.area = std::move(area);
    const double before = totalCount(points);
    narrowed.survey.points = pointsWithin(std::move(points), narrowed.survey.window, snap, progress.silent());
    narrowed.dropped = before - narrowed.survey.count();
    return narrowed;
}

FoundPoints pointsInReach(const SurveyInputs &inputs, const Site &site, const Progress &progress)
{
    FoundPoints found = pointsOfLayer(inputs.found, inputs.countField,
                                      site.plane.unproject(site.reach.value(), inputs.found.crs), progress);
    warnOfSkipped(found, inputs.found, progress);
    return found;
}

PlacedArea guessedWindow(const PointPattern &points, const Window &assumed, const Progress &progress)
{
    if (assumed.empty())
        progress.warn(say("No surveyed area was given, so it is guessed as a hull around the points. Any ground in it "
                          "that was not searched will look empty."));
    PlacedArea hull;
    hull.area = Area::of(assumed.empty() ? ripleyRassonHull(points, progress) : assumed);
    hull.bounds = boxOfAll(hull.area.parts());
    return hull;
}

/// Refuses a window that holds no points, and warns of those outside it.
void accountForOutside(const Narrowed &inside, const SurveyInputs &inputs, const Footprint &found, const Plane &plane,
                       const Progress &progress)
{
    if (inside.dropped < leastCount)
        return;
    PointPattern swapped;
    for (const Point &point : found.sample)
        swapped.push_back({{point.y, point.x}});
    plane.project(swapped, found.crs, progress);
    const double kept = inside.survey.count();
    const double shareIfSwapped = totalCount(pointsWithin(swapped, inside.survey.window)) / totalCount(swapped);
    const bool likelySwapped = shareIfSwapped > 0.5 && shareIfSwapped > 2 * kept / (kept + inside.dropped);
    if (kept <= 0 && shareIfSwapped > 0)
        refuse("All {} points lie outside the surveyed area, but would fall in it with x and y swapped. {}; x is the "
               "longitude or easting.",
               inside.dropped,
               found.isTable ? say("Choose the columns the other way round as X_FIELD and Y_FIELD, or one that holds "
                                   "both as the field of its first number alone")
                             : say(R"(Run "Swap X and Y coordinates" on them)"));
    if (inputs.windowIsAssumed && !inputs.exclude)
        return progress.warn(
            say("{} points lie outside the zones, and are left out.{}", inside.dropped,
                kept > 0 ? "" : say(" That is all of them, so check that each layer has its true CRS.")));
    if (kept <= 0)
        refuse("All {} points lie outside the surveyed area. Check that the layers belong together, and that each has "
               "its true CRS.{}",
               inside.dropped,
               found.isTable
                   ? say(" A table's is given as TABLE_CRS, and its degrees west or south need their minus sign.")
                   : "");
    progress.warn(say("{} points lie outside the surveyed area, and are left out.{}", inside.dropped,
                      likelySwapped ? say(" Most would fall in it with x and y swapped.") : ""));
}

void accountForNoEffort(const Narrowed &searched, const RasterInput &effort, const Site &site, const Progress &progress)
{
    if (!site.reach && searched.survey.points.empty())
        refuse(R"(All points lie where the effort "{}" is zero or has no data. Check its values, its extent and its )"
               "CRS.",
               effort.name);
    if (searched.dropped > leastCount)
        progress.warn(say(R"({} points lie where the effort "{}" is zero or has no data, and are left out.)",
                          searched.dropped, effort.name));
}

Narrowed withoutExcluded(Narrowed all, const VectorInput &exclude, double snap, const Site &site,
                         const Progress &progress)
{
    const Area hidden = placeArea(readPolygons(exclude, false, progress).shapes, exclude, site, progress).area;
    Narrowed left = narrowedTo(all.area.without(hidden, progress), std::move(all.survey.points), snap, progress);
    progress.inform(say("The excluded areas hide {} points.", left.dropped));
    if (!site.reach && left.survey.window.area() > (1 - 1e-9) * all.survey.window.area())
        progress.warn(say("No part of {} lies in the surveyed area, so nothing is excluded.", exclude.label));
    if (!site.reach && left.survey.points.empty())
        refuse("No points are left outside the excluded areas. Exclude less.");
    return left;
}

void spreadFromTracks(PointPattern &points, const Searches &window, double distance, const Plane &plane,
                      const Progress &progress)
{
    if (spreadAcrossLines(points, pathsOf(window, plane, progress), distance, progress))
        progress.inform(say("Nearly all points lie on the tracks, as when the observer's position is recorded. So each "
                            "is moved sideways to a random place in its strip."));
}

} // namespace

ProjectedSurvey surveyOfPoints(const SurveyInputs &inputs, SurveyLayers layers, const Site &site,
                               const Progress &progress)
{
    const Plane &plane = site.plane;
    FoundPoints read = layers.points ? std::move(*layers.points) : pointsInReach(inputs, site, progress.part(0, 0.8));
    const Footprint found = footprintOf(inputs.found, read);
    const PointPattern places = placesOf(read.points, progress);
    PointPattern points = placePoints(std::move(read.points), found, site, progress);

    std::optional<Effort> effort;
    SearchedWindow window;
    if (inputs.window) {
        window = placeWindow(inputs, layers.window, site, progress);
    } else if (layers.effort) {
        effort.emplace(*layers.effort, site, std::nullopt, progress);
        window.area = effort->searched;
        window.bounds = effort->bounds;
    } else {
        window = {guessedWindow(points, layers.assumedGround, inputs.isOpportunistic ? progress.wordless() : progress),
                  {}};
    }
    if (layers.window.hasPaths())
        spreadFromTracks(points, layers.window, inputs.search.distance, plane, progress);
    const bool bent = inputs.window && (plane.reprojects(found.crs) || plane.reprojects(layers.window.footprint.crs));
    const double snap =
        (bent ? window.bend : 0) + (layers.window.hasPaths() ? roundingOfCurves * inputs.search.distance : 0);

    Narrowed searched = narrowedTo(std::move(window.area), std::move(points), snap, progress);
    Window visited = window.efforts.empty() ? Window() : searched.survey.window;
    if (!site.reach && (inputs.window || searched.survey.points.empty()))
        accountForOutside(searched, inputs, found, plane, progress);
    if (inputs.window && layers.effort) {
        effort.emplace(*layers.effort, site, window.bounds, progress);
        searched = narrowedTo(searched.area.within(effort->searched, progress), std::move(searched.survey.points), snap,
                              progress);
    }
    if (effort)
        accountForNoEffort(searched, inputs.effort, site, progress);
    if (!site.reach && inputs.window && !inputs.windowIsAssumed && !inputs.isOpportunistic)
        warnIfFarTooLarge(searched.survey, inputs.window, progress);
    ProjectedSurvey work;
    if (inputs.exclude) {
        work.inMind = searched.survey.window;
        searched = withoutExcluded(std::move(searched), inputs.exclude, snap, site, progress.part(0.9, 0.9));
    }
    work.survey = std::move(searched.survey);
    work.searched = std::move(searched.area);
    work.bounds = window.bounds;
    work.inputCrs = found.crs;
    work.searches = std::move(window.dated);
    work.snap = snap;
    if (effort) {
        work.survey.effort = effort->field;
        work.highestEffort = effort->highest;
    }
    work.survey.effort = summedEffort(std::move(window.efforts), std::move(visited), work.survey.effort);
    if (inputs.rounding && inputs.rounding->holds(places))
        work.rounding = inputs.rounding;
    else if (!site.reach)
        work.rounding = findRounding(places);
    // Only a tile must take it from the model how the edge was surveyed.
    if (work.rounding && !site.reach)
        work.rounding->wholeSquares.reset();
    // A city's count at its centroid is no geocoder's pile.
    if (!site.reach && !(inputs.mayBeCentroids && !inputs.countField.name.isEmpty()))
        warnOfCrowdedSpots(places, work.survey, found, plane, progress);
    return work;
}

} // namespace ppkrige
