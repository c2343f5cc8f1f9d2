#include "coast.h"

#include "../../messages.h"
#include "../../presentation.h"
#include "../vector/searches.h"
#include "core/support/ranges.h"

#include <qgsfeaturerequest.h>

namespace ppkrige {
namespace {

/// Beyond so many vertices, overlays with the land would take longer than the map.
constexpr double mostShoreVertices = 5e4;
/// Of the ground's longer side. A rough coast keeps all that a map's cells can show.
constexpr double grainOfShore = 1.0 / 2000;

/// A coastline of the world cannot be projected whole.
Searches shapesNear(const VectorInput &input, const QgsRectangle &near, const Progress &progress)
{
    warnOfUnreadData(input, progress);
    if (!input.hasGeometry())
        refuse("There is no geometry in {}: it is a table, and must be a layer of polygons or lines.", input.label);
    Searches shapes{{}, {input.label, input.crs, {}}};
    Index points = 0;
    forEachFeature(input, QgsFeatureRequest().setNoAttributes().setFilterRect(near), progress,
                   [&](const QgsFeature &feature) {
                       QgsGeometry shape = feature.geometry();
                       if (!isUsable(shape))
                           return true;
                       if (!near.isNull() && !near.contains(shape.boundingBox()))
                           if (const QgsGeometry inside = shape.clipped(near); !inside.isNull())
                               shape = inside;
                       Search &barrier = shapes.all.emplace_back(Search{{}, polygonsOf(shape), pathsIn(shape)});
                       points += barrier.polygons.isNull() && !barrier.paths.empty() &&
                                         allOf(barrier.paths, [](const PointPattern &path) { return path.size() == 1; })
                                     ? 1
                                     : 0;
                       return true;
                   });
    if (points > 0 && points == length(shapes.all))
        refuse("There are only points in {}, and it must be polygons or lines.", input.label);
    return shapes;
}

/// The place itself, unless it is on the box's edge. A fence that was drawn up to that is meant to close the map,
/// though plots may stick out beyond it.
Point awayFromEdge(const Point &place, const Box &box, double distance)
{
    const double slack = 1e-3 * box.longerSide();
    if (box.empty() || !box.grown(slack).contains(place))
        return place;
    const auto outwards = [&](double position, double low, double high) {
        return position + (position < low + slack ? -distance : position > high - slack ? distance : 0);
    };
    return {outwards(place.x, box.left, box.right), outwards(place.y, box.bottom, box.top)};
}

} // namespace

Coast::Coast(const VectorInput &input, const Box &onMap, const Box &ground, const Plane &plane,
             const Progress &progress)
    : m_label(input.label)
{
    if (!input)
        return;
    progress.begin(say("Reading the barriers"));
    const Searches shapes =
        shapesNear(input, plane.unproject(ground.grown(ground.longerSide() / 3), input.crs), progress);
    std::vector<std::vector<Point>> lines = mapped(pathsOf(shapes, plane, progress), verticesOf);
    for (std::size_t k = 0, drawn = lines.size(); k < drawn; ++k)
        for (const Point &end : {Point(lines[k].front()), Point(lines[k].back())})
            if (const Point beyond = awayFromEdge(end, onMap, ground.longerSide());
                distanceBetween(end, beyond) > 0 && distanceBetween(lines[k].front(), lines[k].back()) > 0)
                lines.push_back({end, beyond});
    std::vector<QgsGeometry> polygons = mapped(shapes.all, &Search::polygons);
    eraseIf(polygons, [](const QgsGeometry &polygon) { return polygon.isNull(); });
    plane.project(polygons, input.crs, input.label, progress);
    if (sumOf(polygons, [](const QgsGeometry &polygon) { return polygon.constGet()->nCoordinates(); }) <=
        mostShoreVertices) {
        repair(polygons, input.label, progress);
        m_land = unionOf(polygons, progress);
    } else {
        // On a lattice, neighbours still share their edges. A spit that is thinner stays as a line.
        const double grain = grainOfShore * ground.longerSide();
        for (QgsGeometry &polygon : polygons) {
            polygon = polygon.snappedToGrid(grain, grain);
            const std::vector<Ring> outlines = outlinesOf(polygon);
            lines.insert(lines.end(), outlines.begin(), outlines.end());
        }
        m_land = groundWithin(polygons, progress);
        progress.inform(
            say("The polygons of {} are so detailed that they are rounded to {} m.", input.label, toDigits(grain, 2)));
    }
    m_barriers = std::make_shared<Barriers>(windowOf(m_land), std::move(lines));
    if (!m_barriers->cross(ground))
        progress.warn(say("No line or shore of {} crosses the ground of the survey. Check that the layers belong "
                          "together, and that each has its true CRS.",
                          input.label));
}

QgsGeometry Coast::water(const QgsGeometry &polygons, const Progress &progress) const
{
    if (m_land.isNull() || polygons.isNull())
        return polygons;
    if (const Box box = boxOf(polygons); !m_barriers->cross(box))
        return m_barriers->isLand(box.centre()) ? QgsGeometry() : polygons;
    return differenceOf(polygons, m_land, progress);
}

std::vector<QgsGeometry> Coast::water(std::vector<QgsGeometry> polygons, const Progress &progress) const
{
    for (QgsGeometry &polygon : polygons)
        polygon = water(polygon, progress);
    return polygons;
}

Window Coast::region(const Window &region, const Progress &progress) const
{
    if (m_land.isNull())
        return region;
    Window wet = water(Area::of(region), progress).window();
    if (wet.empty())
        refuse("All of the ground to map lies within {}. Check REGION, and that each layer has its true CRS.", m_label);
    return wet;
}

double Coast::reachFor(const Survey &survey) { return survey.window.bounds().longerSide() / 100; }

void Coast::accountFor(const Ashore &ashore, Index records, const std::string &fate, const Progress &progress) const
{
    if (2 * length(ashore.inland) > records)
        refuse(
            "{} of the {} records lie deep within the polygons of {}, where nothing can be. If those are the water or "
            R"(the habitat, and not what bounds it, give their outlines, from "Polygons to lines".)",
            ashore.inland.size(), records, m_label);
    if (ashore.moved > 0 || !ashore.inland.empty())
        progress.warn(
            say("Records within the polygons of {}: {} of {}. Those near the edge ({}) are moved just outside "
                "it, and those further in ({}) {}.",
                m_label, ashore.moved + length(ashore.inland), records, ashore.moved, ashore.inland.size(), fate));
}

} // namespace ppkrige
