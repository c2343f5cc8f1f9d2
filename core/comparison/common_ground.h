#pragma once

#include "../support/progress.h"
#include "../survey/window.h"

namespace ppkrige {

/// Only where the points lie bears on a ratio, so no window is needed as long as both searches had the same one. This
/// gives a hull for it. It questions patterns that seem to come from different ground, and refuses those that lie
/// apart.
Window groundOfBoth(Ring cases, const Ring &controls, const Progress &progress);

} // namespace ppkrige
