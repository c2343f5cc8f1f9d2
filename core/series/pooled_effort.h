#pragma once

#include "series.h"

#include <functional>

namespace ppkrige {

/// The effort of the periods' own searches, each times a smooth factor. The series must outlive it.
std::shared_ptr<const Field> pooledEffort(const Series &series, const std::function<Raster(Index)> &factorIn);

} // namespace ppkrige
