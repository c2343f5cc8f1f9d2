#pragma once

#include "raster_input.h"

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

} // namespace ppkrige
