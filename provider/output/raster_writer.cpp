#include "raster_writer.h"

#include "../crs/plane.h"
#include "../gdal_support.h"
#include "../messages.h"
#include "staging.h"

#include <QFileInfo>
#include <cpl_string.h>
#include <qgsrasterfilewriter.h>

#include <cmath>

namespace ppkrige {
namespace {

constexpr float noDataValue = std::numeric_limits<float>::lowest();
constexpr int tileSide = 256;

QByteArray driverFor(const QString &destination)
{
    const QString suffix = QFileInfo(destination).suffix().toLower();
    return suffix.isEmpty() || suffix == "tif" || suffix == "tiff"
               ? "GTiff"
               : QgsRasterFileWriter::driverForExtension(suffix).toUtf8();
}

CPLStringList creationOptions(const RasterFile &file, bool geoTiff)
{
    QStringList all;
    if (geoTiff)
        all << "TILED=YES"
            << "COMPRESS=DEFLATE"
            << "ZLEVEL=1"
            << "PREDICTOR=3"
            << "BIGTIFF=IF_SAFER" << QString("NUM_THREADS=%1").arg(threadCount());
    CPLStringList options;
    for (const QString &option : all + file.options)
        options.SetNameValue(option.section('=', 0, 0).toUtf8().constData(),
                             option.section('=', 1).toUtf8().constData());
    return options;
}

void describe(GDALDatasetH dataset, const RasterFile &file, const Grid &grid, const Plane &plane)
{
    GDALSetGeoTransform(dataset, geoTransformOf(grid, plane.metresPerUnit()).data());
    if (plane.crs().isValid())
        GDALSetProjection(dataset, wktOf(plane.crs()).constData());
    for (auto item = file.metadata.begin(); item != file.metadata.end(); ++item)
        GDALSetMetadataItem(dataset, item.key().toUtf8().constData(), item.value().toUtf8().constData(), nullptr);
    GDALSetMetadataItem(dataset, "UNIT", file.unit.toUtf8().constData(), nullptr);
    GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
    GDALSetRasterNoDataValue(band, noDataValue);
    GDALSetDescription(band, file.description.toUtf8().constData());
    GDALSetRasterUnitType(band, file.unit.toUtf8().constData());
}

bool writeValues(GDALDatasetH dataset, const Raster &values, double factor, const Progress &progress)
{
    const auto cols = static_cast<int>(values.cols());
    std::vector<float> strip(std::min<Index>(tileSide, values.rows()) * values.cols());
    for (int top = 0; top < values.rows(); top += tileSide) {
        progress.report(static_cast<double>(top) / static_cast<double>(values.rows()));
        const int rows = std::min(tileSide, static_cast<int>(values.rows()) - top);
        std::transform(values.row(top), values.row(top + rows), strip.begin(), [factor](double value) {
            return std::isnan(value) ? noDataValue : static_cast<float>(factor * value);
        });
        // Flushing each strip keeps the whole map out of GDAL's cache, and the closing short.
        GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
        if (GDALRasterIO(band, GF_Write, 0, top, cols, rows, strip.data(), cols, rows, GDT_Float32, 0, 0) != CE_None ||
            GDALFlushRasterCache(band) != CE_None)
            return false;
    }
    return true;
}

} // namespace

void requireRasterFormat(const QString &destination)
{
    const QByteArray name = driverFor(destination);
    GDALDriverH driver = name.isEmpty() || name == "VRT" ? nullptr : GDALGetDriverByName(name.constData());
    if (!driver || !QByteArray(GDALGetMetadataItem(driver, GDAL_DMD_CREATIONDATATYPES, nullptr)).contains("Float32"))
        refuse("The output {} is of a type that cannot hold decimal values. Give it the ending .tif.", destination);
}

void writeRaster(const QString &staged, const RasterFile &file, const Raster &values, double factor, const Plane &plane,
                 const Progress &progress)
{
    const GdalErrors errors;
    const QByteArray path = staged.toUtf8();
    const bool geoTiff = driverFor(file.destination) == "GTiff";
    GDALDriverH driver = GDALGetDriverByName(driverFor(file.destination).constData());
    CPLStringList options = creationOptions(file, geoTiff);
    if (GDALValidateCreationOptions(driver, options.List()) == 0)
        refuse(R"(The creation options "{}" are not all valid for {}. Write them as NAME=VALUE, separated by |.)",
               file.options.join('|'), file.destination);

    // Many other formats can only be copied from a finished raster.
    Dataset dataset(GDALCreate(geoTiff ? driver : GDALGetDriverByName("MEM"), geoTiff ? path.constData() : "",
                               static_cast<int>(values.cols()), static_cast<int>(values.rows()), 1, GDT_Float32,
                               geoTiff ? options.List() : nullptr));
    if (dataset)
        describe(dataset.get(), file, values.grid(), plane);
    bool written = dataset && writeValues(dataset.get(), values, factor, progress);
    if (written && !geoTiff) {
        Progress handle = progress;
        written = Dataset(GDALCreateCopy(driver, path.constData(), dataset.get(), FALSE, options.List(),
                                         stopIfCancelled, &handle)) != nullptr;
        progress.check();
    }
    dataset.reset();
    if (!written || errors.any())
        refuseToWrite(file.destination, errors.first());
}

} // namespace ppkrige
