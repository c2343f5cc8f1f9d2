#pragma once

#include "core/survey/raster.h"

#include <QString>

namespace ppkrige {

class Plane;

/// What a raster file lacks of values × factor in the plane, in words; empty if nothing. Creation options can ask
/// for a lossy compression, so the values need not be `exact`.
QString faultOfRaster(const QString &path, const Raster &values, double factor, const Plane &plane, bool exact,
                      const Progress &progress);

} // namespace ppkrige
