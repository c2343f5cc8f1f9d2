#pragma once

#include <functional>

namespace ppkrige {

/// Calls work(true) here, and work(false) on as many of `helpers` other threads as come before that has returned. It
/// must not throw.
///
/// An OpenMP team would spin between loops, and wait at the end of each for members that have no processor. So two runs
/// side by side would slow each other, and only the environment of the whole program can change that.
void workWithHelpers(int helpers, const std::function<void(bool isCaller)> &work);

} // namespace ppkrige
