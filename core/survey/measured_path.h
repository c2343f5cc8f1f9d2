#pragma once

#include "geometry.h"

namespace ppkrige {

/// A path, measured along its length.
class MeasuredPath {
public:
    /// The vertices must outlive it.
    explicit MeasuredPath(const std::vector<Point> &vertices);

    double length() const { return m_distances.back(); }
    /// Of a place on the edge that starts at a vertex.
    double distanceTo(const Point &place, Index vertex) const;
    Point at(double distance) const;
    std::vector<Point> between(double from, double to) const;

private:
    const std::vector<Point> *m_vertices;
    std::vector<double> m_distances;
};

} // namespace ppkrige
