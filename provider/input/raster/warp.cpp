#include "warp.h"

#include "../../gdal_support.h"
#include "../../messages.h"

#include <gdal_alg.h>
#include <gdal_priv.h>
#include <gdalwarper.h>

#include <cmath>

namespace ppkrige {
namespace {

constexpr int blockSide = 256;

/// The warper must see the pixels as they are after masking, which no format of GDAL's can express.
class PixelBand : public GDALRasterBand {
public:
    PixelBand(const Pixels &pixels, double gap) : m_pixels(pixels), m_gap(gap)
    {
        eDataType = GDT_Float64;
        nBlockXSize = nBlockYSize = blockSide;
    }

protected:
    CPLErr IReadBlock(int across, int down, void *buffer) override
    {
        auto *values = static_cast<double *>(buffer);
        double *end = std::fill_n(values, blockSide * blockSide, noData);
        const Block block{Index{down} * blockSide, Index{across} * blockSide, blockSide, blockSide};
        if (!m_pixels.read(block.intersected({0, 0, m_pixels.rows, m_pixels.cols}), values, blockSide))
            return CE_Failure;
        std::replace_if(
            values, end, [](double value) { return std::isnan(value); }, m_gap);
        return CE_None;
    }

private:
    const Pixels &m_pixels;
    double m_gap;
};

class PixelDataset : public GDALDataset {
public:
    PixelDataset(const Pixels &pixels, double gap)
    {
        nRasterXSize = pixels.cols;
        nRasterYSize = pixels.rows;
        SetBand(1, new PixelBand(pixels, gap));
    }
};

struct Mapping {
    const Pixels &pixels;
    const Grid &grid;
};

/// Ours and not GDAL's, so that rasters take the same datum transformations as vectors.
int mapPlaces(void *argument, int toSource, int count, double *x, double *y, double * /*z*/, int *succeeded)
{
    const auto &[pixels, grid] = *static_cast<const Mapping *>(argument);
    for (int k = 0; k < count; ++k) {
        Point place = toSource ? pixels.fromPlane({grid.left + x[k] * grid.cell, grid.top - y[k] * grid.cell})
                               : pixels.toPlane({x[k], y[k]});
        if (!toSource)
            place = {(place.x - grid.left) / grid.cell, (grid.top - place.y) / grid.cell};
        succeeded[k] = std::isfinite(place.x + place.y);
        x[k] = succeeded[k] ? place.x : HUGE_VAL;
        y[k] = succeeded[k] ? place.y : HUGE_VAL;
    }
    return TRUE;
}

Dataset viewOf(Raster &values)
{
    Dataset view(GDALCreate(GDALGetDriverByName("MEM"), "", static_cast<int>(values.cols()),
                            static_cast<int>(values.rows()), 0, GDT_Float64, nullptr));
    const QString address = QString::number(static_cast<qulonglong>(reinterpret_cast<quintptr>(values.begin())), 16);
    GDALAddBand(view.get(), GDT_Float64, gdalList({"DATAPOINTER=0x" + address}).List());
    return view;
}

} // namespace

Raster warp(const Pixels &pixels, const Grid &grid, Resampling resampling, const QString &name,
            const Progress &progress)
{
    const GdalErrors errors;
    Raster values(grid, noData);
    const Dataset target = viewOf(values);
    PixelDataset source(pixels, resampling == Resampling::MeanWithGapsAsZero ? 0 : noData);
    Mapping mapping{pixels, grid};
    constexpr double pixelsOff = 0.125;
    const std::unique_ptr<void, decltype(&GDALDestroyApproxTransformer)> transformer(
        GDALCreateApproxTransformer(mapPlaces, &mapping, pixelsOff), GDALDestroyApproxTransformer);
    Progress handle = progress;

    const std::unique_ptr<GDALWarpOptions, decltype(&GDALDestroyWarpOptions)> options(GDALCreateWarpOptions(),
                                                                                      GDALDestroyWarpOptions);
    options->hSrcDS = GDALDataset::ToHandle(&source);
    options->hDstDS = target.get();
    GDALWarpInitDefaultBandMapping(options.get(), 1);
    GDALWarpInitSrcNoDataReal(options.get(), noData);
    GDALWarpInitDstNoDataReal(options.get(), noData);
    options->eWorkingDataType = GDT_Float64;
    options->eResampleAlg = resampling == Resampling::Nearest ? GRA_NearestNeighbour : GRA_Average;
    // Small chunks keep a cancel prompt.
    options->dfWarpMemoryLimit = 32 << 20;
    options->papszWarpOptions =
        gdalList({"INIT_DEST=NO_DATA", "ERROR_OUT_IF_EMPTY_SOURCE_WINDOW=FALSE", "NUM_THREADS=1"}).StealList();
    options->pfnTransformer = GDALApproxTransform;
    options->pTransformerArg = transformer.get();
    options->pfnProgress = stopIfCancelled;
    options->pProgressArg = &handle;
    GDALWarpOperation operation;
    const bool done =
        operation.Initialize(options.get()) == CE_None &&
        operation.ChunkAndWarpImage(0, 0, static_cast<int>(grid.cols), static_cast<int>(grid.rows)) == CE_None;
    progress.check();
    if (!done)
        refuse(R"(The raster "{}" could not be read: {}. Check the file and its coordinate system.)", name,
               errors.first());
    return values;
}

} // namespace ppkrige
