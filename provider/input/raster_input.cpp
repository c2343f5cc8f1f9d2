#include "raster_input.h"

#include "../compat.h"
#include "../messages.h"
#include "layer_name.h"

#include <qgsrasterlayer.h>

namespace ppkrige {
namespace {

/// Such a file has no band of its own, as a NetCDF of several variables has none.
void refuseIfSeveral(const QString &source, const char *parameter)
{
    const QString path = locationOf("gdal", source).path;
    QStringList sources;
    for (const StoredLayer &layer : layersIn(path))
        if (layer.raster)
            sources << (layer.name.contains(path) ? layer.name : rasterSourceIn(path, layer.name));
    if (sources.size() > 1)
        refuse("The file {} given for {} holds {} variables or rasters, and one is needed. Add that one to QGIS as a "
               "layer, or give it by one of these names: {}",
               path, parameter, sources.size(), sources.mid(0, 20).join(", "));
}

} // namespace

RasterInput rasterInputOf(const QgsMapLayer *layer, const char *parameter, const QString &reference)
{
    const auto *raster = qobject_cast<const QgsRasterLayer *>(layer);
    if (!raster || !raster->isValid() || raster->bandCount() < 1) {
        refuseIfSeveral(raster ? raster->source() : reference, parameter);
        refuse(R"(The raster "{}" given for {} could not be loaded. Check its path, and that QGIS opens it.)",
               reference, parameter);
    }
    if (raster->providerType() != "gdal")
        refuse(R"(The raster "{}" is not a file that GDAL reads. Export it as a GeoTIFF first.)", raster->name());
    const QgsRasterDataProvider &provider = *raster->dataProvider();
    RasterInput input;
    input.location = locationOf("gdal", raster->source());
    input.name = nameOf(*raster);
    input.crs = raster->crs();
    input.usesFileGap = !provider.sourceHasNoDataValue(1) || provider.useSourceNoDataValue(1);
    input.gaps = provider.userNoDataValues(1);
    input.isSinglePrecision = provider.dataType(1) == Qgis::DataType::Float32;
    return input;
}

} // namespace ppkrige
