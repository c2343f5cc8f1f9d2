#pragma once

#include "raster.h"

#include <type_traits>

namespace ppkrige {

/// As much of a Raster as a solver needs, in single precision. A pass over it takes half the time.
using SingleRaster = detail::Cells<float>;

/// What a cell of either kind of raster holds.
template <class Cells> using RealOf = std::decay_t<decltype(std::declval<Cells>()[0])>;

} // namespace ppkrige
