#pragma once

#include "../support/progress.h"
#include "window.h"

namespace ppkrige {

/// Anticlockwise. Points that span no area give the ends of their line.
Ring convexHull(Ring points);
Window convexHullOf(const std::vector<const Window *> &windows, const Progress &progress = {});

/// Ripley and Rasson's (1977) estimate of an unknown window: the convex hull, grown about its centroid by
/// 1 / √(1 - vertices / points). Warns when a few stray points make up much of it.
Window ripleyRassonHull(const PointPattern &points, const Progress &progress = {});

} // namespace ppkrige
