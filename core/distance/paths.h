#pragma once

#include "../survey/edges.h"
#include "../survey/geometry.h"

namespace ppkrige {

/// A GPS's wandering within `wobble` would lengthen a line, and bring it nearer to every sighting. A line that was
/// drawn, or that would be little shorter without, is left as it is.
std::vector<Point> withoutWobble(const std::vector<Point> &path, double wobble);

/// A stretch of a line that is all but straight.
struct Leg {
    /// The numbers of its first and last vertices.
    Index first = 0;
    Index last = 0;
    /// Along the line.
    double walked = 0;
};

/// Each stays within `tolerance` of its chord.
std::vector<Leg> legsOf(const std::vector<Point> &path, double tolerance);

} // namespace ppkrige
