#include "raster_input.h"

#include "../../compat.h"
#include "../../messages.h"
#include "../layer_name.h"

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

RasterInput bandOf(const QgsRasterLayer &raster, int band)
{
    const QgsRasterDataProvider &provider = *raster.dataProvider();
    RasterInput input;
    input.location = locationOf("gdal", raster.source());
    input.name = nameOf(raster);
    input.crs = raster.crs();
    input.band = band;
    input.usesFileGap = !provider.sourceHasNoDataValue(band) || provider.useSourceNoDataValue(band);
    input.gaps = provider.userNoDataValues(band);
    input.isSinglePrecision = provider.dataType(band) == Qgis::DataType::Float32;
    return input;
}

/// QGIS's own name for a band is translated, and a saved model must find it in any language.
QString nameOfBand(GDALDatasetH dataset, int band)
{
    const QString description = QString::fromUtf8(GDALGetDescription(GDALGetRasterBand(dataset, band))).simplified();
    return description.isEmpty() ? QString("band %1").arg(band) : QString("band %1 (%2)").arg(band).arg(description);
}

} // namespace

std::vector<RasterInput> rasterInputsOf(const QgsMapLayer *layer, Bands bands, const char *parameter,
                                        const QString &reference)
{
    const auto *raster = qobject_cast<const QgsRasterLayer *>(layer);
    if (!raster || !raster->isValid() || raster->bandCount() < 1) {
        refuseIfSeveral(raster ? raster->source() : reference, parameter);
        refuse(R"(The raster "{}" given for {} could not be loaded. Check its path, and that QGIS opens it.)",
               reference, parameter);
    }
    if (raster->providerType() != "gdal")
        refuse(R"(The raster "{}" is not a file that GDAL reads. Export it as a GeoTIFF first.)", raster->name());
    std::vector<RasterInput> inputs{bandOf(*raster, 1)};
    if (raster->bandCount() == 1)
        return inputs;
    // QGIS counts a file's mask among its bands.
    const Dataset dataset = openRaster(inputs.front());
    for (int band = 2; band <= std::min(GDALGetRasterCount(dataset.get()), raster->bandCount()); ++band)
        if (GDALGetRasterColorInterpretation(GDALGetRasterBand(dataset.get(), band)) != GCI_AlphaBand)
            inputs.push_back(bandOf(*raster, band));
    if (bands == Bands::First) {
        inputs.front().unreadBands = static_cast<int>(inputs.size()) - 1;
        inputs.resize(1);
    }
    if (inputs.size() > 1)
        for (RasterInput &input : inputs)
            input.name += ", " + nameOfBand(dataset.get(), input.band);
    return inputs;
}

Dataset openRaster(const RasterInput &input)
{
    const GdalErrors errors;
    Dataset dataset =
        openDataset(input.location.gdalPath, GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, input.location.openOptions);
    if (!dataset || GDALGetRasterCount(dataset.get()) < input.band)
        refuse(R"(The raster "{}" could not be opened by GDAL. Export it as a GeoTIFF first. {})", input.name,
               errors.first());
    return dataset;
}

} // namespace ppkrige
