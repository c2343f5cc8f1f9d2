#pragma once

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
Look hotspotLook();
/// More labels would hide the hotspots.
inline constexpr int mostRanksShown = 20;
/// For the share of the points that it holds.
Look coreAreaLook(double share);
/// Surely higher, or surely lower.
Look sideLook(bool higher);

} // namespace ppkrige
