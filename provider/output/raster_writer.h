#pragma once

#include "core/survey/raster.h"

#include <QMap>
#include <QStringList>

namespace ppkrige {

class Plane;

struct RasterFile {
    QString destination;
    /// GDAL's creation options, which take precedence over ours.
    QStringList options;
    QString description;
    QString unit;
    QMap<QString, QString> metadata;
};

/// Refuses a file type that cannot hold the map.
void requireRasterFormat(const QString &destination);

/// Writes values × factor as Float32 to `staged`; a GeoTIFF is tiled and compressed.
void writeRaster(const QString &staged, const RasterFile &file, const Raster &values, double factor, const Plane &plane,
                 const Progress &progress);

} // namespace ppkrige
