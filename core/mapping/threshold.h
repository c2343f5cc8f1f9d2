#pragma once

#include <optional>

namespace ppkrige {

/// Refuses an intensity to exceed that is not above zero.
void requireThreshold(const std::optional<double> &threshold);

} // namespace ppkrige
