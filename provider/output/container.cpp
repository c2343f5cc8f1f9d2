#include "container.h"

#include "../gdal_support.h"
#include "../messages.h"

#include <QFile>
#include <gdal_utils.h>

namespace ppkrige {
namespace {

bool addFeatures(const QString &staged, const Target &target)
{
    const Dataset from = openDataset(staged, GDAL_OF_VECTOR);
    Dataset to = openDataset(target.path, GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR);
    // One transaction, so that the earlier layer goes only if all of the new one comes.
    if (!from || !to || GDALDatasetStartTransaction(to.get(), TRUE) != OGRERR_NONE)
        return false;
    CPLStringList arguments = gdalList({"-overwrite", "-gt", "0", "-nln", target.layer});
    const std::unique_ptr<GDALVectorTranslateOptions, decltype(&GDALVectorTranslateOptionsFree)> options(
        GDALVectorTranslateOptionsNew(arguments.List(), nullptr), GDALVectorTranslateOptionsFree);
    GDALDatasetH source = from.get();
    if (GDALVectorTranslate(nullptr, to.get(), 1, &source, options.get(), nullptr) &&
        GDALDatasetCommitTransaction(to.get()) == OGRERR_NONE)
        return true;
    GDALDatasetRollbackTransaction(to.get());
    return false;
}

/// The reason if it fails.
QString copyRaster(const QString &from, const QString &to, const Target &target)
{
    const GdalErrors errors;
    const Dataset source = openDataset(from, GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, {"TABLE=" + target.layer});
    const QString band = source ? QString::fromUtf8(GDALGetDescription(GDALGetRasterBand(source.get(), 1))) : "";
    CPLStringList options =
        gdalList(target.options + geoPackageOptions(target.layer, band) + QStringList{"APPEND_SUBDATASET=YES"});
    const bool copied = source && Dataset(GDALCreateCopy(GDALGetDriverByName("GPKG"), to.toUtf8().constData(),
                                                         source.get(), FALSE, options.List(), nullptr, nullptr));
    return errors.any() || copied ? errors.first() : tr("the raster could not be copied");
}

void dropRaster(const Target &target)
{
    const GdalErrors unheard;
    const QString statement = "DROP TABLE \"" + QString(target.layer).replace('"', "\"\"") + '"';
    if (const Dataset file = openDataset(target.path, GDAL_OF_VECTOR | GDAL_OF_UPDATE))
        GDALDatasetExecuteSQL(file.get(), statement.toUtf8().constData(), nullptr, nullptr);
}

/// GDAL has no transaction across rasters, so the earlier one is kept aside until the new one is in.
void addRaster(const QString &staged, const Target &target, bool replaces, const QString &spare)
{
    if (replaces) {
        if (const QString fault = copyRaster(target.path, spare, target); !fault.isEmpty())
            refuseToWrite(target.path, fault);
        dropRaster(target);
    }
    const QString fault = copyRaster(staged, target.path, target);
    if (fault.isEmpty())
        return;
    dropRaster(target);
    const QString rescued = target.path + '.' + target.layer + ".earlier.gpkg";
    if (replaces && !copyRaster(spare, target.path, target).isEmpty() && QFile::rename(spare, rescued))
        refuseToWrite(target.path, tr("{}. Its earlier raster could not be put back, and is in {}", fault, rescued));
    refuseToWrite(target.path, fault);
}

} // namespace

QStringList geoPackageOptions(const QString &table, const QString &band)
{
    return {"RASTER_TABLE=" + table, "FIELD_NAME=" + band, "QUANTITY_DEFINITION=" + band};
}

void addToContainer(const QString &staged, const Target &target, bool replaces, const QString &spare)
{
    if (target.raster)
        return addRaster(staged, target, replaces, spare);
    if (const GdalErrors errors; !addFeatures(staged, target))
        refuseToWrite(target.path, errors.any() ? errors.first() : tr("the layer could not be added to it"));
}

} // namespace ppkrige
