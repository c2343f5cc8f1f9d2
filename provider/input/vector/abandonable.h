#pragma once

#include "core/support/progress.h"

#include <functional>

namespace ppkrige {

/// Runs work that cannot be interrupted on another thread, and throws Cancelled without waiting for it.
/// The work must therefore own all that it touches.
void runAbandonable(std::function<void()> work, const Progress &progress);

} // namespace ppkrige
