#pragma once

#include "../../gdal_support.h"
#include "../../stored_layers.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsrasterrange.h>

class QgsMapLayer;

namespace ppkrige {

/// One band of a raster layer, as far as another thread needs it. Empty if it was not given.
struct RasterInput {
    LayerLocation location;
    QString name;
    QgsCoordinateReferenceSystem crs;
    int band = 1;
    /// How many bands hold data that nothing reads.
    int unreadBands = 0;
    /// As the layer's Transparency tab has them: whether the file's own no-data value counts, and the user's ranges.
    bool usesFileGap = true;
    QgsRasterRangeList gaps;
    /// Whether QGIS rounds the values to single precision before it tests them against those ranges.
    bool isSinglePrecision = false;

    explicit operator bool() const { return !location.uri.isEmpty(); }
};

enum class Bands { First, All };

/// Refuses a layer that is null, or that GDAL cannot read as one raster. `reference` is what was given for it.
/// An alpha band holds no data. Several bands are each named after the layer and themselves.
std::vector<RasterInput> rasterInputsOf(const QgsMapLayer *layer, Bands bands, const char *parameter,
                                        const QString &reference);

/// Refuses if GDAL cannot.
Dataset openRaster(const RasterInput &input);

} // namespace ppkrige
