#include "area.h"

#include "../../gdal_support.h"
#include "../../messages.h"
#include "core/support/ranges.h"

#include <gdal_alg.h>
#include <ogr_api.h>
#include <qgsogrutils.h>

#include <cmath>

namespace ppkrige {
namespace {

constexpr double farBelow = -1e6;
constexpr double farAbove = 1e6;

/// Carried one cell past its data, so that contours reach the region's edge, and below zero further out, so that they
/// close.
Raster closedOff(const Raster &surface)
{
    const Raster padded = surface.part(surface.grid().whole().grown(3), noData);
    Raster closed = padded.part(padded.grid().whole().grown(-1));
    closed.assign([&](Index cell) {
        if (!std::isnan(closed[cell]))
            return std::clamp(closed[cell], farBelow, farAbove / 2);
        double sum = 0;
        double count = 0;
        for (Index k = 0; k < 9; ++k)
            if (const double value = padded(cell / closed.cols() + k / 3, cell % closed.cols() + k % 3);
                !std::isnan(value)) {
                sum += value;
                ++count;
            }
        return count > 0 ? std::clamp(sum / count, farBelow, farAbove / 2) : farBelow;
    });
    return closed;
}

/// GDAL's polygons, which can touch themselves.
std::vector<QgsGeometry> contoured(Raster values, Progress progress)
{
    const GdalErrors errors;
    const auto cols = static_cast<int>(values.cols());
    const auto rows = static_cast<int>(values.rows());
    const Dataset image = rasterInMemory(values.grid(), GDT_Float64);
    const Dataset drawing = layerInMemory(wkbMultiPolygon);
    OGRLayerH layer = GDALDatasetGetLayer(drawing.get(), 0);
    const gdal::ogr_field_def_unique_ptr top(OGR_Fld_Create("top", OFTReal));
    OGR_L_CreateField(layer, top.get(), TRUE);
    GDALRasterBandH band = GDALGetRasterBand(image.get(), 1);
    // Versions of GDAL differ on the bands beyond the outermost levels, so ours lies between two.
    CPLStringList options =
        gdalList({QString("FIXED_LEVELS=0,%1").arg(farAbove, 0, 'f', 0), "POLYGONIZE=YES", "ELEV_FIELD_MAX=0"});
    const bool done =
        GDALRasterIO(band, GF_Write, 0, 0, cols, rows, values.begin(), cols, rows, GDT_Float64, 0, 0) == CE_None &&
        GDALContourGenerateEx(band, layer, options.List(), stopIfCancelled, &progress) == CE_None;
    progress.check();
    if (!done)
        refuse("GDAL could not draw the outlines: {}. Try a larger cell size.", errors.first());

    std::vector<QgsGeometry> shapes;
    OGR_L_ResetReading(layer);
    while (const gdal::ogr_feature_unique_ptr feature{OGR_L_GetNextFeature(layer)}) {
        const QgsGeometry shape = QgsOgrUtils::ogrGeometryToQgsGeometry(OGR_F_GetGeometryRef(feature.get()));
        if (OGR_F_GetFieldAsDouble(feature.get(), 0) > 0)
            for (const QgsGeometry &part : shape.asGeometryCollection())
                shapes.push_back(polygonsOf(part));
    }
    return shapes;
}

} // namespace

Area groundAboveZero(const Raster &surface, const Area &region, const Progress &progress)
{
    if (!(surface.largest() > 0))
        return {};
    std::vector<QgsGeometry> shapes = contoured(closedOff(surface), progress);
    repair(shapes, {}, progress.silent());
    const Window surroundings(surface.grid().bounds().grown(3 * surface.grid().cell));
    const Area outside = Area::of(surroundings).without(region, progress);
    std::vector<QgsGeometry> parts = Area::ofSeparate(shapes).without(outside, progress).parts();
    const auto isSpeck = [&](const QgsGeometry &part) { return part.area() < 0.1 * surface.grid().cellArea(); };
    eraseIf(parts, isSpeck);
    return Area::ofSeparate(parts);
}

} // namespace ppkrige
