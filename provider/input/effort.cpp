#include "effort.h"

#include "../messages.h"
#include "core/survey/grid_size.h"
#include "fields.h"
#include "raster_doubts.h"

#include <gdal_alg.h>
#include <qgsogrutils.h>

namespace ppkrige {
namespace {

// A larger raster is averaged down to this, which keeps the effort's total in every part of the survey.
constexpr double mostPixels = 16e6;

std::vector<QgsGeometry> outlinesOfPositive(const Raster &effort, const QString &name, const Progress &progress)
{
    const GdalErrors errors;
    std::vector<unsigned char> positive(effort.size());
    std::transform(effort.begin(), effort.end(), positive.begin(), [](double value) { return value > 0; });
    const auto cols = static_cast<int>(effort.cols());
    const auto rows = static_cast<int>(effort.rows());
    const Dataset mask(GDALCreate(GDALGetDriverByName("MEM"), "", cols, rows, 1, GDT_Byte, nullptr));
    GDALSetGeoTransform(mask.get(), geoTransformOf(effort.grid(), 1).data());
    GDALRasterBandH band = GDALGetRasterBand(mask.get(), 1);
    const Dataset store(GDALCreate(GDALGetDriverByName("Memory"), "", 0, 0, 0, GDT_Unknown, nullptr));
    OGRLayerH layer = GDALDatasetCreateLayer(store.get(), "searched", nullptr, wkbPolygon, nullptr);
    Progress handle = progress;
    const bool done =
        GDALRasterIO(band, GF_Write, 0, 0, cols, rows, positive.data(), cols, rows, GDT_Byte, 0, 0) == CE_None &&
        GDALPolygonize(band, band, layer, -1, nullptr, stopIfCancelled, &handle) == CE_None;
    progress.check();
    if (!done)
        refuse(R"(The ground that the effort "{}" covers could not be traced: {})", name, errors.first());
    std::vector<QgsGeometry> outlines;
    while (const gdal::ogr_feature_unique_ptr feature{OGR_L_GetNextFeature(layer)})
        outlines.push_back(QgsOgrUtils::ogrGeometryToQgsGeometry(OGR_F_GetGeometryRef(feature.get())));
    return outlines;
}

} // namespace

Effort::Effort(const RasterSource &source, const Plane &plane, const Box &box, const Progress &progress)
{
    // A cell with any effort counts as searched. So cells that are not the pixels themselves must be far finer, and
    // each take one pixel, or they would widen the searched ground.
    const Grid pixels = source.pixelsIn(plane, box);
    const bool asItIs = source.alignedWith(plane) && static_cast<double>(pixels.size()) <= mostPixels;
    const Grid grid = asItIs ? pixels : gridOfAbout(mostPixels, box, pixels.cell / 64);
    Raster values = source.warp(
        plane, grid, grid.cell < 1.01 * pixels.cell ? Resampling::Nearest : Resampling::MeanWithGapsAsZero, progress);
    if (const auto *negative = std::find_if(values.begin(), values.end(), [](double v) { return v < 0; });
        negative != values.end())
        refuse(R"(The effort "{}" has negative values, such as {}. Correct them, or declare that value as no data.)",
               source.name(), *negative);
    highest = values.largest();
    if (!(highest > 0))
        refuse(
            R"(The effort "{}" is zero or has no data all over the survey. Check its extent and its coordinate system.)",
            source.name());
    questionRaster(source, RasterRole::Amounts, plane, box, progress);
    std::vector<QgsGeometry> outlines = outlinesOfPositive(values, source.name(), progress);
    // Pixels that meet at a corner can give a ring that touches itself, which is no fault of the user's.
    repair(outlines, {}, progress.silent());
    searched = Area::ofSeparate(outlines);
    field = effortField(std::move(values));
}

} // namespace ppkrige
