#include "raster_source.h"

#include <cmath>

namespace ppkrige {
namespace {

double inSinglePrecision(double value)
{
    constexpr double most = std::numeric_limits<float>::max();
    return static_cast<float>(std::clamp(value, -most, most));
}

} // namespace

MaskedBand::MaskedBand(GDALDatasetH dataset, const RasterInput &input)
    : m_band(GDALGetRasterBand(dataset, input.band)), m_factor(GDALGetRasterScale(m_band, nullptr)),
      m_offset(GDALGetRasterOffset(m_band, nullptr)), m_gaps(input.gaps), m_isSinglePrecision(input.isSinglePrecision)
{
    if ((GDALGetMaskFlags(m_band) & GMF_PER_DATASET) != 0)
        m_mask = GDALGetMaskBand(m_band);
    int declared = 0;
    const double gap = GDALGetRasterNoDataValue(m_band, &declared);
    if (declared != 0 && input.usesFileGap)
        m_fileGap = GDALGetRasterDataType(m_band) == GDT_Float32 ? inSinglePrecision(gap) : gap;
}

double MaskedBand::valueOf(double stored) const
{
    // Headers round the largest float, which is a common no-data value and no measurement.
    const bool isFileGap = stored == m_fileGap || (std::abs(stored) > 1e38 && std::abs(stored / m_fileGap - 1) < 1e-5);
    const double value = stored * m_factor + m_offset;
    if (isFileGap || !std::isfinite(value))
        return noData;
    return !m_gaps.isEmpty() && QgsRasterRange::contains(m_isSinglePrecision ? inSinglePrecision(value) : value, m_gaps)
               ? noData
               : value;
}

bool MaskedBand::read(const Block &block, double *values, Index stride) const
{
    const auto readBand = [&](GDALRasterBandH band, void *into, GDALDataType type, GSpacing rowBytes) {
        const auto cols = static_cast<int>(block.cols);
        const auto rows = static_cast<int>(block.rows);
        // A virtual raster whose file is missing complains, and can still claim success.
        CPLErrorReset();
        return GDALRasterIOEx(band, GF_Read, static_cast<int>(block.col), static_cast<int>(block.row), cols, rows, into,
                              cols, rows, type, 0, rowBytes, nullptr) == CE_None &&
               CPLGetLastErrorType() < CE_Failure;
    };
    std::vector<unsigned char> shown(m_mask ? block.rows * block.cols : 0);
    if (!readBand(m_band, values, GDT_Float64, stride * static_cast<Index>(sizeof(double))) ||
        (m_mask && !readBand(m_mask, shown.data(), GDT_Byte, 0)))
        return false;
    for (Index row = 0; row < block.rows; ++row)
        for (Index col = 0; col < block.cols; ++col) {
            double &value = values[row * stride + col];
            value = m_mask && shown[row * block.cols + col] == 0 ? noData : valueOf(value);
        }
    return true;
}

} // namespace ppkrige
