#include "distance_reader.h"

#include "../../input/survey/outline.h"
#include "../../input/survey/plots.h"
#include "../../messages.h"

namespace ppkrige {
namespace {

QgsGeometry joined(const Area &area, const Progress &progress) { return geometryOf(area.dissolved(progress).window()); }

QgsGeometry hullAround(const Window &searched, const Progress &progress)
{
    const Window hull = convexHullOf({&searched});
    progress.warn(say("No REGION was given, so the map and the total are for a hull of {} km² around the transects. "
                      "Give the area that the survey was laid out for.",
                      hull.area() / 1e6));
    return geometryOf(hull);
}

void cutToRegion(std::vector<QgsGeometry> &shapes, const QgsGeometry &region, const Progress &progress)
{
    Index cut = 0;
    Index outside = 0;
    for (QgsGeometry &shape : shapes) {
        if (shape.isNull())
            continue;
        const double whole = shape.area();
        shape = intersectionOf(shape, region, progress);
        outside += shape.isNull() ? 1 : 0;
        cut += !shape.isNull() && shape.area() < 0.99 * whole ? 1 : 0;
    }
    if (boxOfAll(shapes).empty())
        refuse(
            "All ZONES lie outside the REGION. Check that the layers belong together, and that each has its true CRS.");
    if (cut + outside > 0)
        progress.warn(say("{} zones reach beyond the REGION, and their totals are of the part within it. {} lie wholly "
                          "outside, and get none. To have the zones whole, leave REGION out.",
                          cut, outside));
}

void accountForEffortOutside(const Zone &region, const Window &searched, const Progress &progress)
{
    const double inside = region.seen.area() / searched.area();
    if (inside <= 0)
        progress.warn(
            say("No transect lies in the region, so its total rests on ground elsewhere. Check that the layers "
                "belong together, and that each has its true CRS."));
    else if (inside < 0.8)
        progress.inform(say("{} % of the searched ground lies outside the region. It informs the model, and counts in "
                            "the conventional density.",
                            std::round(100 * (1 - inside))));
}

} // namespace

StudyArea studyAreaOf(const DistanceData &data, std::vector<QgsGeometry> shapes, const Progress &progress)
{
    progress.begin(say("Finding the surveyed ground in each area"));
    const Survey &groups = data.survey.groups;
    const std::vector<QgsGeometry> &strata = data.strata.shapes;
    QgsGeometry region;
    if (!data.region.parts().empty())
        region = joined(data.region, progress);
    else if (!strata.empty())
        region = joined(Area(strata, progress), progress);
    const Index named = length(shapes);
    if (named > 0) {
        if (boxOfAll(shapes).empty())
            refuse(R"(The polygons of ZONES enclose no ground. Check them with "Check validity".)");
        if (!region.isNull())
            cutToRegion(shapes, region, progress);
        shapes.push_back(joined(Area(shapes, progress), progress));
    }
    if (region.isNull())
        region = named > 0 ? shapes.back() : hullAround(groups.window, progress);
    const Index firstStratum = length(shapes);
    for (const QgsGeometry &stratum : strata)
        shapes.push_back(stratum.isNull() ? stratum : intersectionOf(stratum, region, progress));
    shapes = data.coast.water(std::move(shapes), progress);
    shapes.push_back(geometryOf(data.coast.region(windowOf(region), progress)));

    std::vector<Window> seen = data.searched.partsWithin(shapes, progress);
    std::vector<PlotsOfZone> plots = plotsOfZones(groups.plots, shapes, progress);
    std::vector<Zone> zones(shapes.size());
    for (Index k = 0; k < length(zones); ++k)
        zones[k] = {windowOf(shapes[k]), std::move(seen[k]), std::move(plots[k].whole), k >= named};
    data.strata.divide(zones, shapes, progress);
    accountForEffortOutside(zones.back(), groups.window, progress);
    return {
        {zones.begin(), zones.begin() + firstStratum}, {zones.begin() + firstStratum, zones.end() - 1}, zones.back()};
}

} // namespace ppkrige
