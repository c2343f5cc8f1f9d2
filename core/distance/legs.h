#pragma once

#include "../survey/geometry.h"

namespace ppkrige {

/// A stretch of a line that is all but straight.
struct Leg {
    /// The numbers of its first and last vertices.
    Index first = 0;
    Index last = 0;
    /// Along the line, without its wobble.
    double walked = 0;
};

/// Each stays within `tolerance` of its chord. Wandering within `wobble` is the GPS's, and adds no length.
std::vector<Leg> legsOf(const std::vector<Point> &path, double wobble, double tolerance);

} // namespace ppkrige
