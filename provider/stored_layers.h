#pragma once

#include <QStringList>

#include <vector>

namespace ppkrige {

/// Where a layer is kept.
struct LayerLocation {
    /// Such as "ogr", "gdal" or "postgres", and the source as that provider takes it.
    QString provider;
    QString uri;
    /// The file, or the archive that holds it. Empty for a layer that is in none.
    QString path;
    /// Which layer of the file, by name or else by number. With neither, it is the first.
    QString layer;
    int number = -1;
    /// What GDAL opens, which can lead into an archive or name a part of the file, and with which options.
    QString gdalPath;
    QStringList openOptions;
};

LayerLocation locationOf(const QString &provider, const QString &uri);

/// One of the layers, sheets or rasters in a file.
struct StoredLayer {
    QString name;
    bool raster = false;
    bool hasGeometry = false;
    bool empty = false;
    QStringList fields = {};
};

/// The tables in their order, then the rasters. None for a format that can hold only one, or a file that does not open.
std::vector<StoredLayer> layersIn(const QString &path);
/// The same, for a caller whose GdalErrors must tell whether the list is whole.
std::vector<StoredLayer> layersHeardIn(const QString &path);

/// GDAL's name for one raster of a GeoPackage.
QString rasterSourceIn(const QString &path, const QString &table);

/// In quotes, with commas between, and cut short if there are many.
QString listed(const QStringList &names);

} // namespace ppkrige
