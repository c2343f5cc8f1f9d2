#pragma once

#include "../crs/plane.h"
#include "../gdal_support.h"
#include "core/survey/survey.h"

namespace ppkrige {

/// A raster layer, as far as another thread needs it. Empty if it was not given.
struct RasterInput {
    QString path;
    QString name;
    QgsCoordinateReferenceSystem crs;
    /// A value marked as no data in QGIS, for a file that marks none.
    double gap = noData;

    explicit operator bool() const { return !path.isEmpty(); }
};

/// The first band of a raster, with its scale factor and offset applied.
class RasterSource {
public:
    explicit RasterSource(RasterInput input);

    const QString &name() const { return m_input.name; }
    const QgsCoordinateReferenceSystem &crs() const { return m_input.crs; }
    int rows() const;
    int cols() const;
    /// In the raster's own coordinates, from pixels.
    Point corner(double row, double col) const;
    Footprint footprint() const;

    /// Whether its pixels are squares that stand north up in the plane.
    bool alignedWith(const Plane &plane) const;
    Box boundsIn(const Plane &plane) const;
    /// Cells like the pixels near the box, and the very same if the raster is north up in the plane's CRS.
    Grid pixelsIn(const Plane &plane, const Box &box) const;

    enum class Resampling { Mean, Nearest, MeanWithGapsAsZero };
    /// Through GDAL's warper, which reads only what the grid needs.
    Raster warp(const Plane &plane, const Grid &grid, Resampling resampling, const Progress &progress) const;
    /// One row of pixels as they are, with NaN for no data.
    std::vector<double> readRow(int row, int firstCol, int count) const;
    /// The pixels that hold a rectangle of the raster's own coordinates.
    Block pixelsOver(const QgsRectangle &rectangle) const;

private:
    RasterInput m_input;
    Dataset m_dataset;
    std::array<double, 6> m_transform{};
};

} // namespace ppkrige
