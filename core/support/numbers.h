#pragma once

#include <cstddef>
#include <limits>

namespace ppkrige {

using Index = std::ptrdiff_t;

inline constexpr double pi = 3.14159265358979323846;
inline constexpr double infinity = std::numeric_limits<double>::infinity();
/// Marks a cell or a lag that has no value. Zero is a value.
inline constexpr double noData = std::numeric_limits<double>::quiet_NaN();

constexpr double square(double value) { return value * value; }

template <class Container> Index length(const Container &items) { return static_cast<Index>(items.size()); }

} // namespace ppkrige
