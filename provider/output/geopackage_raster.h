#pragma once

#include "../gdal_support.h"

namespace ppkrige {

/// The creation options that name a raster in a GeoPackage, and its band, which would otherwise be called Height.
QStringList geoPackageOptions(const QString &table, const QString &band);

/// Copies the raster `table`, the only one of the GeoPackage `staged`, into `file` within its open transaction. It
/// stops at the first of GDAL's `errors`, and is then false.
bool copyRaster(const QString &staged, GDALDatasetH file, const QString &table, bool replaces,
                const GdalErrors &errors);

} // namespace ppkrige
