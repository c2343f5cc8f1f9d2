#pragma once

#include "core/support/numbers.h"

#include <QColor>

namespace ppkrige {

/// How a kind of polygon is drawn over a map, on the canvas and in the report.
struct Look {
    QColor fill;
    QColor line;
    /// In millimetres.
    double width;
    bool dashed = false;
};
/// In millimetres, for a line of the class of this number.
inline double widthOfLines(Index number) { return 0.25 + 0.22 * static_cast<double>(number); }
Look plannedLook();
Look hotspotLook();
/// More labels would hide the hotspots.
inline constexpr int mostRanksShown = 20;
/// For the share of the points that it holds.
Look coreAreaLook(double share);
/// Surely higher, or surely lower.
Look sideLook(bool higher);

} // namespace ppkrige
