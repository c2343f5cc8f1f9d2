#pragma once

#include "../crs/plane.h"
#include "../gdal_support.h"
#include "core/survey/raster.h"
#include "staged_output.h"

#include <QMap>
#include <QString>

namespace ppkrige {

/// Rasters on one grid, which need not all be in memory. Each lasts until the next is asked for.
struct RasterBands {
    explicit RasterBands(const Raster &only, int times = 1)
        : count(times), at([&only](int) -> const Raster & { return only; })
    {
    }
    RasterBands(int bands, std::function<const Raster &(int)> band) : count(bands), at(std::move(band)) {}

    int count;
    std::function<const Raster &(int)> at;
};

struct RasterLabels {
    /// One for each band.
    QStringList descriptions;
    QString unit;
    QMap<QString, QString> metadata;
};

/// Writes Float32 in any format that can hold a map. A GeoTIFF is tiled and compressed.
class RasterWriter {
public:
    /// Tries the format on a few cells at `place`, and refuses one that does not give them back.
    RasterWriter(const StagedOutput &output, Plane plane, const Point &place, bool isStack);

    /// Writes their values × factor.
    void write(const RasterBands &bands, double factor, const RasterLabels &labels, const Progress &progress) const;

private:
    /// The reason if it fails.
    QString tryToWrite(const RasterBands &bands, double factor, const RasterLabels &labels,
                       const Progress &progress) const;
    bool isGeoTiff() const { return m_output.target().driver == "GTiff"; }

    const StagedOutput &m_output;
    Plane m_plane;
    float m_noData = std::numeric_limits<float>::lowest();
};

class Plane;

/// What a raster file lacks of their values × factor in the plane, in words; empty if nothing. Creation options can ask
/// for a lossy compression, so the values need not be `exact`.
QString faultOfRaster(const QString &path, const RasterBands &bands, double factor, const Plane &plane, bool exact,
                      const Progress &progress);

/// The creation options that name a raster in a GeoPackage, and its band, which would otherwise be called Height.
QStringList geoPackageOptions(const QString &table, const QString &band);

/// Copies the raster `table`, the only one of the GeoPackage `staged`, into `file` within its open transaction. It
/// stops at the first of GDAL's `errors`, and is then false.
bool copyRaster(const QString &staged, GDALDatasetH file, const QString &table, bool replaces,
                const GdalErrors &errors);

} // namespace ppkrige
