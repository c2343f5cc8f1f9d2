#pragma once

#include "../../crs/plane.h"
#include "raster_input.h"
#include "warp.h"

namespace ppkrige {

/// One band of a raster as QGIS shows it: scaled, and without data wherever QGIS masks it.
class MaskedBand {
public:
    /// The dataset must outlive it.
    MaskedBand(GDALDatasetH dataset, const RasterInput &input);

    /// Fills the rows of a block, `stride` values apart, with NaN for no data. False, with GDAL's error, if it fails.
    bool read(const Block &block, double *values, Index stride) const;

private:
    double valueOf(double stored) const;

    GDALRasterBandH m_band;
    /// Null unless the file has a mask or an alpha band.
    GDALRasterBandH m_mask = nullptr;
    double m_factor;
    double m_offset;
    double m_fileGap = noData;
    QgsRasterRangeList m_gaps;
    bool m_isSinglePrecision;
};

/// One band of a raster, as QGIS shows it, and where it lies.
class RasterSource {
public:
    explicit RasterSource(RasterInput input);

    const QString &name() const { return m_input.name; }
    const QgsCoordinateReferenceSystem &crs() const { return m_input.crs; }
    int rows() const;
    int cols() const;
    int unreadBands() const { return m_input.unreadBands; }
    /// The rasters of its file, unless it was chosen among them. Empty for any band but the first.
    QStringList subdatasets() const;
    /// In the raster's own coordinates, from pixels.
    Point corner(double row, double col) const;
    Footprint footprint() const;

    /// Whether its pixels are squares that stand north up in the plane.
    bool alignedWith(const Plane &plane) const;
    Box boundsIn(const Plane &plane) const;
    /// Cells like the pixels near the box, and the very same if the raster is north up in the plane's CRS.
    Grid pixelsIn(const Plane &plane, const Box &box) const;

    Raster warp(const Plane &plane, const Grid &grid, Resampling resampling, const Progress &progress) const;
    /// One row of pixels as they are, with NaN for no data.
    std::vector<double> readRow(int row, int firstCol, int count) const;
    /// The pixels that hold a box of the plane.
    Block pixelsNear(const Plane &plane, const Box &box) const;

private:
    /// The column and the row at a place in the raster's own coordinates.
    Point pixelAt(const Point &place) const;

    RasterInput m_input;
    Dataset m_dataset;
    MaskedBand m_band;
    std::array<double, 6> m_transform{};
    std::array<double, 6> m_inverse{};
};

} // namespace ppkrige
