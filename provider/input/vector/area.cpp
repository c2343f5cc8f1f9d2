#include "area.h"

#include "../../compat.h"
#include "../../messages.h"
#include "abandonable.h"
#include "core/support/ranges.h"
#include "detailed_polygons.h"

#include <numeric>

namespace ppkrige {
namespace {

using Geometries = QVector<QgsGeometry>;
using Place = DetailedPolygons::Place;

// GEOS is done with fewer vertices than this well within a second.
constexpr int manyVertices = 5000;

/// One GEOS operation, which a cancel need not wait for.
QgsGeometry compute(const Geometries &operands, const std::function<QgsGeometry(const Geometries &)> &operation,
                    const Progress &progress)
{
    progress.check();
    int vertices = 0;
    for (const QgsGeometry &operand : operands)
        vertices += operand.constGet()->nCoordinates();
    const auto result = std::make_shared<QgsGeometry>();
    const auto work = [result, operands, operation] { *result = operation(operands); };
    if (vertices < manyVertices)
        work();
    else
        runAbandonable(work, progress);
    if (!result->lastError().isEmpty())
        refuse(
            "Some polygons could not be combined: {}. Run \"Fix geometries\" or \"Snap points to grid\" on them first.",
            result->lastError());
    return polygonsOf(*result);
}

QgsGeometry unite(const Geometries &all) { return all.size() == 1 ? all[0] : QgsGeometry::unaryUnion(all); }

QgsGeometry intersect(const Geometries &two) { return two[0].intersection(two[1]); }

QgsGeometry subtract(const Geometries &all) { return all[0].difference(unite(all.mid(1))); }

/// Null if it is valid already. Rings are mended one by one, since the even-odd rule would turn the overlap of two
/// parts into a hole.
QgsGeometry mendIfInvalid(const Geometries &one)
{
    if (one[0].isGeosValid())
        return {};
    Geometries mended;
    for (const QgsGeometry &part : one[0].asGeometryCollection())
        if (const QgsGeometry valid = polygonsOf(part.makeValid()); !valid.isNull())
            mended.push_back(valid);
    // What is left of a polygon without area must differ from "valid already".
    return mended.empty() ? QgsGeometry::fromWkt("POLYGON((0 0,0 0,0 0,0 0))") : unite(mended);
}

void appendParts(std::vector<QgsGeometry> &parts, const QgsGeometry &polygons)
{
    if (polygons.isNull())
        return;
    for (const QgsGeometry &part : polygons.asGeometryCollection())
        parts.push_back(part);
}

/// Cuts up polygons of very many vertices, so that intersecting them with small ones is quick.
std::vector<QgsGeometry> inSmallPieces(std::vector<QgsGeometry> open, const Progress &progress)
{
    std::vector<QgsGeometry> pieces;
    while (!open.empty()) {
        const QgsGeometry part = open.back();
        open.pop_back();
        const QgsRectangle box = part.boundingBox();
        if (part.constGet()->nCoordinates() < manyVertices || box.width() + box.height() < 1e-3) {
            pieces.push_back(part);
            continue;
        }
        QgsRectangle first = box;
        QgsRectangle second = box;
        if (box.width() > box.height()) {
            first.setXMaximum(box.center().x());
            second.setXMinimum(box.center().x());
        } else {
            first.setYMaximum(box.center().y());
            second.setYMinimum(box.center().y());
        }
        for (const QgsRectangle &half : {first, second})
            appendParts(open, compute({part, QgsGeometry::fromRect(half)}, intersect, progress));
    }
    return pieces;
}

/// Calls visit(j, ground) with the ground that each of `ours` shares with theirs[j].
void forEachIntersection(const std::vector<QgsGeometry> &ours, const std::vector<QgsGeometry> &theirs,
                         const Progress &progress, const std::function<void(std::size_t, const QgsGeometry &)> &visit)
{
    DetailedPolygons ofOurs(ours);
    DetailedPolygons ofTheirs(theirs);
    forEachOverlap(boxesOf(ours), boxesOf(theirs), progress, [&](std::size_t i, std::size_t j) {
        progress.check();
        const Place inOurs = ofOurs.placeOf(theirs[j], i);
        const Place inTheirs = ofTheirs.placeOf(ours[i], j);
        if (inOurs == Place::Within || inTheirs == Place::Within)
            visit(j, inOurs == Place::Within ? theirs[j] : ours[i]);
        else if (inOurs != Place::Apart && inTheirs != Place::Apart)
            visit(j, compute({ours[i], theirs[j]}, intersect, progress));
    });
}

} // namespace

void repair(std::vector<QgsGeometry> &polygons, const QString &layer, const Progress &progress)
{
    Index repaired = 0;
    for (QgsGeometry &polygon : polygons) {
        const QgsGeometry mended = polygon.isNull() ? polygon : compute({polygon}, mendIfInvalid, progress);
        if (mended.isNull())
            continue;
        ++repaired;
        polygon = mended.area() > 0 ? mended : QgsGeometry();
    }
    if (repaired > 0)
        progress.warn(say("{} invalid polygons of {} were repaired.", repaired, layer));
}

QgsGeometry unionOf(const std::vector<QgsGeometry> &polygons, const Progress &progress)
{
    Geometries present;
    std::copy_if(polygons.begin(), polygons.end(), std::back_inserter(present),
                 [](const QgsGeometry &one) { return !one.isNull(); });
    return present.empty() ? QgsGeometry() : compute(present, unite, progress);
}

QgsGeometry groundWithin(const std::vector<QgsGeometry> &polygons, const Progress &progress)
{
    const std::vector<QgsGeometry> parts = Area::ofSeparate(polygons).parts();
    const auto buffered = [](const Geometries &all) { return QgsGeometry::collectGeometry(all).buffer(0, 1); };
    return parts.empty() ? QgsGeometry() : compute({parts.begin(), parts.end()}, buffered, progress);
}

QgsGeometry widened(const PointPattern &line, double distance, const Progress &progress)
{
    QgsPolylineXY vertices;
    for (const Point &vertex : line)
        vertices.push_back({vertex.x, vertex.y});
    const auto widen = [distance](const Geometries &one) {
        constexpr int edgesInQuarter = 16;
        return one[0].buffer(distance, edgesInQuarter, Qgis::EndCapStyle::Flat, Qgis::JoinStyle::Round, 2);
    };
    return compute({QgsGeometry::fromPolylineXY(vertices)}, widen, progress);
}

QgsGeometry intersectionOf(const QgsGeometry &one, const QgsGeometry &other, const Progress &progress)
{
    return compute({one, other}, intersect, progress);
}

QgsGeometry differenceOf(const QgsGeometry &polygons, const QgsGeometry &removed, const Progress &progress)
{
    return polygons.isNull() ? polygons : compute({polygons, removed}, subtract, progress);
}

Area::Area(const std::vector<QgsGeometry> &polygons, const Progress &progress)
{
    std::vector<QgsGeometry> parts;
    std::vector<std::size_t> owners;
    for (std::size_t k = 0; k < polygons.size(); ++k) {
        appendParts(parts, polygons[k]);
        owners.resize(parts.size(), k);
    }
    std::vector<std::size_t> groups(parts.size());
    std::iota(groups.begin(), groups.end(), 0);
    const auto groupOf = [&](std::size_t part) {
        while (groups[part] != part)
            part = groups[part] = groups[groups[part]];
        return part;
    };
    const std::vector<Box> boxes = boxesOf(parts);
    forEachOverlap(boxes, boxes, progress, [&](std::size_t i, std::size_t j) {
        // The parts of one valid polygon cannot overlap.
        if (owners[i] != owners[j])
            groups[groupOf(i)] = groupOf(j);
    });
    std::vector<Geometries> members(parts.size());
    for (std::size_t part = 0; part < parts.size(); ++part)
        members[groupOf(part)].push_back(parts[part]);
    for (const Geometries &group : members)
        if (!group.empty())
            appendParts(m_parts, group.size() == 1 ? group[0] : compute(group, unite, progress));
}

Area Area::ofSeparate(const std::vector<QgsGeometry> &polygons)
{
    Area area;
    for (const QgsGeometry &polygon : polygons)
        appendParts(area.m_parts, polygon);
    return area;
}

Area Area::dissolved(const Progress &progress) const
{
    return m_parts.empty() ? *this : ofSeparate({compute({m_parts.begin(), m_parts.end()}, unite, progress)});
}

Area Area::without(const Area &other, const Progress &progress) const
{
    std::vector<Geometries> operands(m_parts.size());
    DetailedPolygons removed(other.m_parts);
    forEachOverlap(boxesOf(m_parts), boxesOf(other.m_parts), progress, [&](std::size_t i, std::size_t j) {
        progress.check();
        if (removed.placeOf(m_parts[i], j) != Place::Apart)
            operands[i].push_back(other.m_parts[j]);
    });
    Area left;
    for (std::size_t k = 0; k < m_parts.size(); ++k)
        appendParts(left.m_parts, operands[k].empty()
                                      ? m_parts[k]
                                      : compute(Geometries{m_parts[k]} + operands[k], subtract, progress));
    return left;
}

Area Area::within(const Area &other, const Progress &progress) const
{
    const std::vector<QgsGeometry> ours = inSmallPieces(m_parts, progress);
    const std::vector<QgsGeometry> theirs = inSmallPieces(other.m_parts, progress);
    Area shared;
    forEachIntersection(ours, theirs, progress,
                        [&](std::size_t, const QgsGeometry &ground) { appendParts(shared.m_parts, ground); });
    return shared;
}

std::vector<Window> Area::partsWithin(const std::vector<QgsGeometry> &polygons, const Progress &progress) const
{
    const std::vector<QgsGeometry> ours = inSmallPieces(m_parts, progress);
    std::vector<QgsGeometry> theirs;
    std::vector<std::size_t> owners;
    for (std::size_t k = 0; k < polygons.size(); ++k) {
        std::vector<QgsGeometry> parts;
        appendParts(parts, polygons[k]);
        for (const QgsGeometry &piece : inSmallPieces(parts, progress))
            theirs.push_back(piece);
        owners.resize(theirs.size(), k);
    }
    std::vector<Window> windows(polygons.size());
    forEachIntersection(ours, theirs, progress,
                        [&](std::size_t j, const QgsGeometry &ground) { windows[owners[j]].add(windowOf(ground)); });
    return windows;
}

double Area::size() const { return sumOf(m_parts, &QgsGeometry::area); }

Window Area::window() const
{
    Window all;
    for (const QgsGeometry &part : m_parts)
        all.add(windowOf(part));
    return all;
}

} // namespace ppkrige
