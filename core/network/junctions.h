#pragma once

#include "network.h"

namespace ppkrige {

/// A line from one junction or end to the next.
struct Stretch {
    Index line;
    /// Distances along it.
    double from, to;
    /// The numbers of the junctions there.
    Index start, end;
};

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

/// Lines join where the end of one meets any part of another, or where they share a vertex. Of stretches that are drawn
/// twice, the one with the most effort is kept. They come in the order of the lines, and along each.
std::vector<Stretch> stretchesOf(const std::vector<NetworkLine> &lines, const std::vector<MeasuredPath> &paths,
                                 const Progress &progress);

} // namespace ppkrige
