#pragma once

#include <QVariant>

class QgsProcessingContext;
class QgsVectorLayer;

namespace ppkrige {

/// The path, source or id behind a layer parameter's value, however that is wrapped. Empty for a layer itself.
QString referenceIn(const QVariant &value, const QgsProcessingContext &context);

/// Loads it if need be; null if that fails.
const QgsVectorLayer *vectorLayerIn(const QVariant &value, QgsProcessingContext &context);

/// Lets Processing find one raster of a file of several by GDAL's name for it, such as NETCDF:"climate.nc":rain.
/// QGIS 3.22 opens only sources that are paths. Any other source is left alone.
void offerSubdataset(const QString &source, QgsProcessingContext &context);

} // namespace ppkrige
