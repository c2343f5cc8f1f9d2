#include "outline.h"

#include "../../messages.h"
#include "core/support/ranges.h"
#include "core/survey/grid_size.h"
#include "core/survey/neighbours.h"

#include <qgsgeometryengine.h>

#include <cmath>
#include <set>

namespace ppkrige {
namespace {

/// Of the survey's longer side: half the widest crack to close.
constexpr double crackShare = 2e-5;

std::vector<QgsGeometry> partsOf(const std::vector<const Window *> &windows)
{
    const std::vector<QgsGeometry> whole = mapped(windows, [](const Window *window) { return geometryOf(*window); });
    return Area::ofSeparate(whole).parts();
}

std::size_t ringsIn(const std::vector<const Window *> &windows)
{
    std::size_t rings = 0;
    for (const Window *window : windows)
        rings += window->rings().size();
    return rings;
}

bool hasMainland(const Area &area)
{
    const double whole = area.size();
    return anyOf(area.parts(), [&](const QgsGeometry &piece) { return piece.area() >= 0.8 * whole; });
}

/// With their own edges, unless cracks divide what is one mainland.
Area piecesOf(const std::vector<const Window *> &windows, const Window &hull, const Progress &progress)
{
    Area exact = Area::ofSeparate({unionOf(partsOf(windows), progress)});
    if (exact.parts().size() == 1 || exact.size() < 0.2 * hull.area())
        return exact;
    Area closed = joinedGround(windows, progress);
    if (closed.parts().size() == exact.parts().size())
        return exact;
    // Closing also joins the corners of a chequerboard, which this parts again.
    const QgsGeometry shrunk = geometryOf(closed.window()).buffer(-3 * crackShare * hull.bounds().longerSide(), 1);
    return hasMainland(Area::ofSeparate({polygonsOf(shrunk)})) ? closed : exact;
}

Area withoutHoles(const Area &area, const Progress &progress)
{
    const std::vector<QgsGeometry> shells =
        mapped(area.parts(), [&](const QgsGeometry &part) { return part.removeInteriorRings(); });
    // A hole may have held an island.
    return area.window().rings().size() == shells.size() ? area : Area(shells, progress);
}

/// Their own edges will not show in the outline, and joining them would take longer than the map.
bool areManyAndScattered(const std::vector<const Window *> &windows, const Window &hull)
{
    double area = 0;
    for (const Window *window : windows)
        area += window->area();
    return ringsIn(windows) > 2000 && area < 0.4 * hull.area();
}

/// A little larger than they are.
Area tracedGround(const std::vector<const Window *> &windows, const Window &hull, double cells,
                  const Progress &progress)
{
    const Grid grid = gridOfAbout(cells, hull.bounds());
    Raster nearness(grid, -infinity);
    for (const Window *window : windows)
        if (!window->empty()) {
            const Raster distance = distanceTo(*window, grid, progress);
            nearness.assign([&](Index cell) { return std::max(nearness[cell], 1.2 - distance[cell] / grid.cell); });
        }
    return groundAboveZero(nearness, Area::of(hull), progress);
}

/// About one in each square of this side that an edge crosses.
QgsMultiPointXY pointsAlong(const Window &ground, double spacing)
{
    std::set<std::pair<long long, long long>> squares;
    QgsMultiPointXY points;
    ground.forEachEdge([&](const Point &from, const Point &to) {
        const auto steps = static_cast<int>(distanceBetween(to, from) / spacing) + 1;
        for (int step = 0; step < steps; ++step) {
            const QgsPointXY point(from.x + (to.x - from.x) * step / steps, from.y + (to.y - from.y) * step / steps);
            if (squares.emplace(std::llround(point.x() / spacing), std::llround(point.y() / spacing)).second)
                points << point;
        }
    });
    return points;
}

/// The convex hull, less the Delaunay triangles that have an edge longer than `widestGap`.
QgsGeometry concaveHullOf(const Window &ground, const Window &hull, double widestGap, const Progress &progress)
{
    const double spacing = widestGap / 30;
    QgsMultiPointXY points = pointsAlong(ground, spacing);
    for (const Point &corner : hull.rings().front())
        points << QgsPointXY(corner.x, corner.y);
    std::vector<QgsGeometry> wide;
    for (const QgsGeometry &triangle :
         QgsGeometry::fromMultiPointXY(points).delaunayTriangulation().asGeometryCollection()) {
        const QgsPolylineXY corners = triangle.asPolygon().value(0);
        const auto isWide = [&](const QgsPointXY &from, const QgsPointXY &to) { return from.distance(to) > widestGap; };
        if (std::adjacent_find(corners.begin(), corners.end(), isWide) != corners.end())
            wide.push_back(triangle);
    }
    if (wide.empty())
        return geometryOf(hull);
    // What is no wider than the points' spacing is no bay, but lies between them and the true edge.
    const auto widenedBy = [](const QgsGeometry &shape, double distance) {
        return polygonsOf(shape.buffer(distance, 1, Qgis::EndCapStyle::Flat, Qgis::JoinStyle::Miter, 20));
    };
    const QgsGeometry bays = widenedBy(widenedBy(unionOf(wide, progress), -spacing), 1.001 * spacing);
    return bays.isEmpty() ? geometryOf(hull) : differenceOf(geometryOf(hull), bays, progress);
}

Area withGapsBridged(const Area &pieces, const Window &hull, const Progress &progress)
{
    const auto count = static_cast<double>(pieces.parts().size());
    // Plots in a row span next to no area.
    const double spacing = std::max(std::sqrt(hull.area() / count), hull.bounds().longerSide() / count);
    const QgsGeometry bridged =
        concaveHullOf(pieces.window(), hull, std::max(4 * spacing, std::sqrt(hull.area()) / 2), progress);
    if (bridged.isNull())
        return pieces;
    const auto engine = preparedEngineOf(bridged);
    std::vector<QgsGeometry> parts{bridged};
    std::copy_if(pieces.parts().begin(), pieces.parts().end(), std::back_inserter(parts),
                 [&](const QgsGeometry &piece) { return !engine->contains(piece.constGet()); });
    return Area::ofSeparate({unionOf(parts, progress)});
}

} // namespace

bool areTooManyToJoin(const std::vector<const Window *> &windows) { return ringsIn(windows) > 20000; }

Area joinedGround(const std::vector<const Window *> &windows, const Progress &progress)
{
    std::vector<QgsGeometry> parts = partsOf(windows);
    const double hair = crackShare * boxOfAll(parts).longerSide();
    const auto hasGround = [](const Window *window) { return !window->empty(); };
    if (length(parts) > countIf(windows, hasGround))
        for (QgsGeometry &part : parts) {
            progress.check();
            part = polygonsOf(part.buffer(hair, 1));
        }
    return Area::ofSeparate({unionOf(parts, progress)});
}

Area outlineOfSurvey(const std::vector<const Window *> &windows, bool areTracks, const Progress &progress)
{
    progress.begin(say("Finding the survey's outline"));
    const Window hull = convexHullOf(windows);
    Area outline = withoutHoles(areManyAndScattered(windows, hull) ? tracedGround(windows, hull, 4e4, progress)
                                : areTooManyToJoin(windows)        ? tracedGround(windows, hull, 2.5e5, progress)
                                                                   : piecesOf(windows, hull, progress),
                                progress);
    if (areTracks || !hasMainland(outline))
        outline = withoutHoles(withGapsBridged(outline, hull, progress), progress);
    progress.inform(say("No REGION was given, so the map covers the survey's outline, with any gaps in it."));
    return outline;
}

} // namespace ppkrige
