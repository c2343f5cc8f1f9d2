#pragma once

#include "../stored_layers.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsrasterrange.h>

class QgsMapLayer;

namespace ppkrige {

/// A raster layer, as far as another thread needs it. Empty if it was not given.
struct RasterInput {
    LayerLocation location;
    QString name;
    QgsCoordinateReferenceSystem crs;
    /// As the layer's Transparency tab has them: whether the file's own no-data value counts, and the user's ranges.
    bool usesFileGap = true;
    QgsRasterRangeList gaps;
    /// Whether QGIS rounds the values to single precision before it tests them against those ranges.
    bool isSinglePrecision = false;

    explicit operator bool() const { return !location.uri.isEmpty(); }
};

/// Refuses a layer that is null, or that GDAL cannot read as one raster. `reference` is what was given for it.
RasterInput rasterInputOf(const QgsMapLayer *layer, const char *parameter, const QString &reference);

} // namespace ppkrige
