#include "separable_filter.h"

#include "../support/ranges.h"
#include "../support/running_sums.h"
#include "../support/vectorised.h"

#include <array>

namespace ppkrige {
namespace {

// Sums over these many cells stay in the processor's registers.
constexpr Index bandRows = 4;
constexpr Index bandVectors = 2;
constexpr Index lineVectors = 8;
constexpr Index mostLineCols = 64;

template <class Real> struct Taps {
    explicit Taps(const std::vector<Real> &kernel)
        : centre(&kernel[kernel.size() / 2]), radius(length(kernel) / 2 - (bandRows - 1))
    {
    }

    const Real *centre;
    Index radius;
};

/// Filters some columns from `col` on, for the band of rows from `top`, into lines that are `stride` apart.
template <Index cols, Index bytes, class Cells, class Real>
void filterDown(const Cells &in, Index top, Index col, Taps<Real> taps, Real *lines, Index stride)
{
    std::array<RunningSums<Real, cols, bytes>, bandRows> sums;
    const Index end = std::min(in.rows(), top + bandRows + taps.radius);
    for (Index row = std::max<Index>(0, top - taps.radius); row < end; ++row)
        for (Index line = 0; line < bandRows; ++line)
            sums[line].add(taps.centre[row - top - line], in.row(row) + col);
    for (Index line = 0; line < bandRows; ++line)
        sums[line].copyTo(lines + line * stride + col);
}

template <Index bytes, class Real> void addAcross(const Real *line, Taps<Real> taps, Index cols, Real *result)
{
    constexpr Index lineCols = lineVectors * bytes / sizeof(Real);
    static_assert(lineCols <= mostLineCols);
    for (Index col = 0; col < cols; col += lineCols) {
        RunningSums<Real, lineCols, bytes> sums;
        for (Index lag = -taps.radius; lag <= taps.radius; ++lag)
            sums.add(taps.centre[lag], line + col + lag);
        sums.addTo(result + col);
    }
}

template <Index bytes, class Cells, class Real>
void addBand(const Cells &in, Index top, Taps<Real> taps, Real *lines, Real *results, Index stride)
{
    constexpr Index bandCols = bandVectors * bytes / sizeof(Real);
    const Index cols = in.cols();
    if (cols < bandCols)
        for (Index col = 0; col < cols; ++col)
            filterDown<1, bytes>(in, top, col, taps, lines, stride);
    else
        for (Index col = 0; col < cols; col += bandCols)
            filterDown<bandCols, bytes>(in, top, std::min(col, cols - bandCols), taps, lines, stride);
    taps.radius = std::min(taps.radius, cols - 1);
    for (Index line = 0; line < std::min(bandRows, in.rows() - top); ++line)
        addAcross<bytes>(lines + line * stride, taps, cols, results + line * stride);
}

} // namespace

void SeparableFilter::add(const std::vector<double> &taps)
{
    const Index centre = length(taps) - 1 + bandRows - 1;
    std::vector<double> &kernel = std::get<Kernels<double>>(m_kernels).emplace_back(2 * centre + 1);
    for (Index lag = 0; lag < length(taps); ++lag)
        kernel[centre - lag] = kernel[centre + lag] = taps[lag];
    std::get<Kernels<float>>(m_kernels).push_back(mapped(kernel, [](double tap) { return static_cast<float>(tap); }));
    m_widestRadius = std::max(m_widestRadius, length(taps) - 1);
}

template <class Cells>
void SeparableFilter::apply(const Cells &in, double own, Cells &out, const Progress &progress) const
{
    using Real = RealOf<Cells>;
    const auto ownShare = static_cast<Real>(own);
    const Index cols = in.cols();
    const Index stride = cols + m_widestRadius + mostLineCols;
    const Index bands = (in.rows() + bandRows - 1) / bandRows;
    forEachRun(bands, bandRows * cols * (1 + m_widestRadius / 8), progress.silent(), [&](Index begin, Index end) {
        std::vector<Real> lines(m_widestRadius + bandRows * stride);
        std::vector<Real> results(bandRows * stride);
        vectorised([&](auto bytes) {
            for (Index top = begin * bandRows; top < end * bandRows; top += bandRows) {
                for (const std::vector<Real> &kernel : std::get<Kernels<Real>>(m_kernels))
                    addBand<decltype(bytes)::value>(in, top, Taps<Real>(kernel), &lines[m_widestRadius], results.data(),
                                                    stride);
                for (Index row = top; row < std::min(in.rows(), top + bandRows); ++row) {
                    Real *result = &results[(row - top) * stride];
                    const Real *values = in.row(row);
                    Real *filtered = out.row(row);
                    PPKRIGE_SIMD
                    for (Index col = 0; col < cols; ++col) {
                        filtered[col] = result[col] + ownShare * values[col];
                        result[col] = 0;
                    }
                }
            }
        });
    });
}

template void SeparableFilter::apply(const Raster &, double, Raster &, const Progress &) const;
template void SeparableFilter::apply(const SingleRaster &, double, SingleRaster &, const Progress &) const;

} // namespace ppkrige
