#pragma once

#include "legend.h"

namespace ppkrige {

/// As QML.
QByteArray rasterStyle(const Legend &legend);

} // namespace ppkrige
