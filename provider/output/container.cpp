#include "container.h"

#include "../gdal_support.h"
#include "../messages.h"
#include "raster_writer.h"

#include <gdal_utils.h>

namespace ppkrige {
namespace {

bool copyFeatures(const QString &staged, GDALDatasetH file, const QString &layer)
{
    const Dataset from = openDataset(staged, GDAL_OF_VECTOR);
    // With any other options GDAL commits the caller's transaction, as soon as it has dropped the earlier layer.
    CPLStringList arguments = gdalList({"-overwrite", "-lyr_transaction", "-gt", "0", "-nln", layer});
    const std::unique_ptr<GDALVectorTranslateOptions, decltype(&GDALVectorTranslateOptionsFree)> options(
        GDALVectorTranslateOptionsNew(arguments.List(), nullptr), GDALVectorTranslateOptionsFree);
    GDALDatasetH source = from.get();
    return source && GDALVectorTranslate(nullptr, file, 1, &source, options.get(), nullptr);
}

/// Otherwise SQLite would wait for another program's lock at each of many statements in turn.
void tryLock(GDALDatasetH file, const GdalErrors &errors)
{
    rowsOf(file, "BEGIN EXCLUSIVE");
    if (!errors.any())
        rowsOf(file, "END");
}

} // namespace

void addToContainer(const QString &staged, const QString &path, const Target &target, bool replaces)
{
    const GdalErrors errors;
    const Dataset file = openDataset(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR);
    if (file && target.driver != "OpenFileGDB")
        tryLock(file.get(), errors);
    if (file && !errors.any() && GDALDatasetStartTransaction(file.get(), TRUE) == OGRERR_NONE) {
        const bool copied = target.raster ? copyRaster(staged, file.get(), target.layer, replaces, errors)
                                          : copyFeatures(staged, file.get(), target.layer);
        if (copied && GDALDatasetCommitTransaction(file.get()) == OGRERR_NONE)
            return;
        GDALDatasetRollbackTransaction(file.get());
    }
    refuseToWrite(target.path, errors.any() ? errors.first() : tr("the layer could not be added to it"));
}

} // namespace ppkrige
