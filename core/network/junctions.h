#pragma once

#include "../survey/measured_path.h"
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

/// Lines join where the end of one meets any part of another, or where they share a vertex. Of stretches that are drawn
/// twice, the one with the most effort is kept. They come in the order of the lines, and along each.
std::vector<Stretch> stretchesOf(const std::vector<NetworkLine> &lines, const std::vector<MeasuredPath> &paths,
                                 const Progress &progress);

} // namespace ppkrige
