#pragma once

#include "palette.h"

namespace ppkrige {

/// A colour ramp, as QML. Its legend names the unit.
QByteArray rampStyle(Palette palette, const Stretch &stretch, const QString &unit);

} // namespace ppkrige
