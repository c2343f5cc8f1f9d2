#include "barriers.h"

#include "../support/ranges.h"
#include "../support/recent.h"
#include "barrier_grid.h"
#include "edges.h"
#include "locator.h"

#include <tuple>

namespace ppkrige {

struct Barriers::State {
    explicit State(Window ground) : land(std::move(ground)), locator(land) {}

    Window land;
    Locator locator;
    std::shared_ptr<const EdgeIndex> edges;
    /// A run goes between the grids of its trend, its fit, its map and its totals.
    Recent<std::tuple<double, double, double, Index, Index>, BarrierGrid> grids{4};
};

Barriers::Barriers(Window land, std::vector<std::vector<Point>> lines)
    : m_state(std::make_unique<State>(std::move(land)))
{
    eraseIf(lines, [](const std::vector<Point> &line) { return line.size() < 2; });
    for (const Ring &ring : m_state->land.rings())
        lines.emplace_back(ring).push_back(ring.front());
    m_state->edges = std::make_shared<EdgeIndex>(mapped(lines, [](const std::vector<Point> &line) { return &line; }));
}

Barriers::~Barriers() = default;

bool Barriers::isLand(const Point &point) const { return m_state->locator.contains(point); }

bool Barriers::cross(const Box &box) const { return m_state->edges->touches(box); }

std::optional<Point> Barriers::waterNear(const Point &point, double reach) const
{
    const auto distanceTo = [&](const EdgeIndex::Edge &edge) { return distanceToEdge(point, edge.from, edge.to); };
    const double least = distanceTo(m_state->edges->nearest(point));
    // The nearest edge may be a line on land, or a border between two pieces of it.
    for (const double radius : {std::min(least + 1e-4 * reach, reach), reach}) {
        std::vector<EdgeIndex::Edge> edges = m_state->edges->within(radius, point);
        std::sort(edges.begin(), edges.end(),
                  [&](const auto &one, const auto &other) { return distanceTo(one) < distanceTo(other); });
        for (const EdgeIndex::Edge &edge : edges) {
            const Point shore =
                pointAlong(edge.from, edge.to, std::clamp(shareAlong(point, edge.from, edge.to), 0.01, 0.99));
            // The water lies to the right of the land's edges.
            const double off = std::min(1e-3, 1e-3 * reach / distanceBetween(edge.from, edge.to));
            const Point wet{shore.x + off * (edge.to.y - edge.from.y), shore.y - off * (edge.to.x - edge.from.x)};
            if (!isLand(wet))
                return wet;
        }
    }
    return {};
}

std::shared_ptr<const BarrierGrid> Barriers::on(const Grid &grid, const Progress &progress) const
{
    // An edge along the grid's own cuts nothing.
    if (!cross(grid.bounds().grown(-1e-3 * grid.cell)))
        return {};
    return m_state->grids.get({grid.left, grid.top, grid.cell, grid.rows, grid.cols}, [&] {
        return std::make_shared<BarrierGrid>(m_state->edges, m_state->land, grid, progress);
    });
}

} // namespace ppkrige
