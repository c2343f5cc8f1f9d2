#pragma once

#include "target.h"

namespace ppkrige {

/// The creation options that name a raster in a GeoPackage, and its band, which would otherwise be called Height.
QStringList geoPackageOptions(const QString &table, const QString &band);

/// Copies the one layer of the file `staged` into the target's file, in place of any of its name there. The file is
/// changed where it lies, since programs that have it open would not follow a renamed one. On failure it is left with
/// the layers that it had. `spare` is a path that may be used meanwhile.
void addToContainer(const QString &staged, const Target &target, bool replaces, const QString &spare);

} // namespace ppkrige
