#include "locator.h"

#include "../support/parallel.h"
#include "../support/ranges.h"
#include "edges.h"

#include <cmath>

namespace ppkrige {
namespace {

double roundingIn(const Box &box)
{
    return 1e-12 * std::max({std::abs(box.left), std::abs(box.right), std::abs(box.bottom), std::abs(box.top)});
}

} // namespace

Locator::Locator(const Window &window, double tolerance)
    : m_tolerance(window.empty() ? 0 : std::max(tolerance, roundingIn(window.bounds()))),
      m_bounds(window.bounds().grown(m_tolerance))
{
    if (window.rings().empty())
        return;
    // Strips as tall as the mean edge hold each edge about twice, however long some are.
    double climb = 2 * m_tolerance * static_cast<double>(window.edgeCount());
    window.forEachEdge([&](const Point &from, const Point &to) { climb += std::abs(to.y - from.y); });
    const auto edges = static_cast<double>(window.edgeCount());
    const double strips = std::ceil(std::clamp(2 * edges * m_bounds.height() / climb, 1.0, edges));
    m_strips.resize(static_cast<std::size_t>(strips));
    m_stripsPerMetre = strips / m_bounds.height();
    window.forEachEdge([&](const Point &from, const Point &to) {
        const Index last = stripOf(std::max(from.y, to.y) + m_tolerance);
        for (Index strip = stripOf(std::min(from.y, to.y) - m_tolerance); strip <= last; ++strip)
            m_strips[strip].push_back({from, to});
    });
}

Index Locator::stripOf(double y) const
{
    return std::clamp<Index>(static_cast<Index>((y - m_bounds.bottom) * m_stripsPerMetre), 0, length(m_strips) - 1);
}

Location Locator::locate(const Point &point) const
{
    if (!m_bounds.contains(point))
        return Location::Outside;
    int winding = 0;
    for (const auto &[from, to] : m_strips[stripOf(point.y)]) {
        if (std::max(from.x, to.x) < point.x - m_tolerance)
            continue;
        const bool beside = std::min(from.x, to.x) <= point.x + m_tolerance;
        if (beside && squaredDistance(point, nearestOnEdge(point, from, to)) <= square(m_tolerance))
            return Location::OnEdge;
        if ((from.y <= point.y) == (to.y <= point.y))
            continue;
        if (!beside || from.x + (point.y - from.y) / (to.y - from.y) * (to.x - from.x) > point.x)
            winding += to.y > from.y ? 1 : -1;
    }
    return winding > 0 ? Location::Inside : Location::Outside;
}

std::optional<Point> Locator::edgeNear(const Point &point) const
{
    std::optional<Point> nearest;
    if (!m_bounds.contains(point))
        return nearest;
    double least = square(m_tolerance);
    for (const auto &[from, to] : m_strips[stripOf(point.y)])
        if (const Point foot = nearestOnEdge(point, from, to); squaredDistance(point, foot) <= least) {
            least = squaredDistance(point, foot);
            nearest = foot;
        }
    return nearest;
}

PointPattern pointsWithin(PointPattern points, const Window &window, double snap, const Progress &progress)
{
    const Locator locator(window);
    const Locator fringe(snap > 0 ? window : Window(), snap);
    constexpr Index costOfOnePoint = 8;
    forEachRun(length(points), costOfOnePoint, progress, [&](Index begin, Index end) {
        for (Index i = begin; i < end; ++i)
            if (!locator.contains(points[i]))
                static_cast<Point &>(points[i]) = fringe.edgeNear(points[i]).value_or(Point{noData, noData});
    });
    const auto outside = [](const Point &point) { return std::isnan(point.x); };
    eraseIf(points, outside);
    return points;
}

} // namespace ppkrige
