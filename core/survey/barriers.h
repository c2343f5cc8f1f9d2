#pragma once

#include "../support/progress.h"
#include "grid.h"
#include "window.h"

#include <memory>
#include <optional>

namespace ppkrige {

class BarrierGrid;

/// What density goes round. The words are those of a coast: barriers are land, and the rest is water.
class Barriers {
public:
    /// Nothing lives on the land, so windows, regions and zones should leave it out. The lines only separate.
    Barriers(Window land, std::vector<std::vector<Point>> lines);
    ~Barriers();
    Barriers(const Barriers &) = delete;
    Barriers &operator=(const Barriers &) = delete;

    /// Whether a line or the land's edge runs through the box.
    bool cross(const Box &box) const;
    /// The shore is land too.
    bool isLand(const Point &point) const;
    /// A place just off the nearest shore, if that is within reach of a point on land.
    std::optional<Point> waterNear(const Point &point, double reach) const;

    /// Null if none of them crosses the grid. May be called on several threads.
    std::shared_ptr<const BarrierGrid> on(const Grid &grid, const Progress &progress = {}) const;

private:
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace ppkrige
