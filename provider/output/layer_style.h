#pragma once

#include "palette.h"

class QgsProcessingContext;

namespace ppkrige {

/// If the raster is to be loaded when the run ends, gives it a colour ramp, and a name that ends in its unit.
void styleOnLoading(QgsProcessingContext &context, const QString &path, const QString &unit, Palette palette,
                    const Stretch &stretch);

} // namespace ppkrige
