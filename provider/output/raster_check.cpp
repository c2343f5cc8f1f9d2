#include "raster_writer.h"

#include "../crs/globe.h"
#include "../messages.h"

#include <cmath>

namespace ppkrige {
namespace {

bool liesInPlace(GDALDatasetH file, const Grid &grid, const Plane &plane)
{
    std::array<double, 6> stored{};
    if (GDALGetGeoTransform(file, stored.data()) != CE_None || GDALGetRasterXSize(file) != grid.cols ||
        GDALGetRasterYSize(file) != grid.rows)
        return false;
    const std::array<double, 6> wanted = geoTransformOf(grid, plane.metresPerUnit());
    const auto isOff = [&](int origin, int step, Index cells) {
        return !(std::abs(stored[origin] - wanted[origin]) +
                     static_cast<double>(cells) * std::abs(stored[step] - wanted[step]) <
                 0.1 * wanted[1]);
    };
    return !isOff(0, 1, grid.cols) && !isOff(3, 5, grid.rows);
}

QString faultOfBand(GDALRasterBandH band, const Raster &values, double factor, bool exact, const Progress &progress)
{
    const GdalErrors errors;
    const Grid &grid = values.grid();
    // GDAL allows for a no-data value that a header has rounded, and QGIS does not.
    const double declared = GDALGetRasterNoDataValue(band, nullptr);
    const double gap = std::abs(declared) <= std::numeric_limits<float>::max() ? static_cast<float>(declared) : noData;
    const auto cols = static_cast<int>(grid.cols);
    std::vector<double> read(cols);
    std::vector<unsigned char> valid(cols);
    const double tolerance = exact ? 1e-5 * std::abs(factor * values.largest()) : infinity;
    for (int row = 0; row < grid.rows; ++row) {
        progress.check();
        if (GDALRasterIO(band, GF_Read, 0, row, cols, 1, read.data(), cols, 1, GDT_Float64, 0, 0) != CE_None ||
            GDALRasterIO(GDALGetMaskBand(band), GF_Read, 0, row, cols, 1, valid.data(), cols, 1, GDT_Byte, 0, 0) !=
                CE_None)
            return tr("what is written cannot be read ({})", errors.first());
        for (int col = 0; col < cols; ++col) {
            const double wanted = factor * values(row, col);
            const bool isGap = valid[col] == 0 && (read[col] == gap || read[col] == declared);
            if (std::isnan(wanted) != (isGap || std::isnan(read[col])))
                return tr("it does not keep cells without data apart from the others");
            if (std::abs(read[col] - wanted) > tolerance + 1e-5 * std::abs(wanted))
                return tr("it changes the values");
        }
    }
    return {};
}

} // namespace

QString faultOfRaster(const QString &path, const RasterBands &bands, double factor, const Plane &plane, bool exact,
                      const Progress &progress)
{
    const GdalErrors errors;
    const Dataset file = openDataset(path, GDAL_OF_RASTER);
    if (!file || GDALGetRasterCount(file.get()) < 1)
        return tr("what is written does not open");
    if (GDALGetRasterCount(file.get()) < bands.count)
        return tr("it holds only one band");
    const Grid grid = bands.at(0).grid();
    if (!liesInPlace(file.get(), grid, plane))
        return tr("it does not keep the map's place");
    const Point corner{grid.left / plane.metresPerUnit(), grid.top / plane.metresPerUnit()};
    const auto stored = crsFromWkt(QString::fromUtf8(GDALGetProjectionRef(file.get())));
    if (plane.crs().isValid() && !agreeAt(corner, plane.crs(), stored))
        return tr("it does not keep the coordinate system");

    QString fault;
    for (int band = 0; fault.isEmpty() && band < bands.count; ++band)
        fault = faultOfBand(GDALGetRasterBand(file.get(), band + 1), bands.at(band), factor, exact, progress);
    return fault;
}

} // namespace ppkrige
