#include "fields.h"

#include "core/survey/resample.h"

#include <cmath>
#include <mutex>

namespace ppkrige {
namespace {

/// Gives each cell without data the nearest value within `reach` cells along its line, if there is one.
void extendAlong(double *line, Index count, Index stride, Index reach)
{
    for (Index start = 0; start < count; ++start) {
        Index end = start;
        while (end < count && std::isnan(line[end * stride]))
            ++end;
        for (Index k = start; k < end; ++k) {
            const Index back = start > 0 ? k - start + 1 : reach + 1;
            const Index ahead = end < count ? end - k : reach + 1;
            if (std::min(back, ahead) <= reach)
                line[k * stride] = line[(back <= ahead ? start - 1 : end) * stride];
        }
        start = end;
    }
}

/// Samples with a margin, so that a gap at the grid's edge can be filled from beyond it.
template <class Sample> Raster extended(const Grid &grid, double pixel, Sample sample)
{
    const auto reach = static_cast<Index>(std::min(std::ceil(pixel / grid.cell - 1e-6), 1e6));
    const Index margin = std::min<Index>(reach, 256);
    Raster values = sample(grid.part(grid.whole().grown(margin)));
    for (Index row = 0; row < values.rows(); ++row)
        extendAlong(values.row(row), values.cols(), 1, reach);
    forEachRun(values.cols(), values.rows(), {}, [&](Index begin, Index end) {
        for (Index col = begin; col < end; ++col)
            extendAlong(values.begin() + col, values.rows(), values.cols(), reach);
    });
    return Raster::of(grid, [&](Index cell) { return values(margin + cell / grid.cols, margin + cell % grid.cols); });
}

class CovariateField : public Field {
public:
    CovariateField(std::shared_ptr<const RasterSource> source, const Plane &plane, const Box &near, bool categorical)
        : m_source(std::move(source)), m_plane(plane), m_pixel(m_source->pixelsIn(plane, near).cell),
          m_categorical(categorical)
    {
    }

    Raster sample(const Grid &grid, const Progress &progress) const override
    {
        // A GDAL dataset serves one thread at a time.
        const std::lock_guard<std::mutex> guard(m_lock);
        return extended(grid, m_pixel, [&](const Grid &wider) {
            return m_source->warp(m_plane, wider, m_categorical ? Resampling::Nearest : Resampling::Mean, progress);
        });
    }

    double resolution() const override { return m_pixel; }

private:
    std::shared_ptr<const RasterSource> m_source;
    Plane m_plane;
    double m_pixel;
    bool m_categorical;
    mutable std::mutex m_lock;
};

class EffortField : public Field {
public:
    explicit EffortField(Raster effort) : m_effort(std::move(effort))
    {
        m_effort.assign([&](Index cell) { return m_effort[cell] > 0 ? m_effort[cell] : noData; });
    }

    Raster sample(const Grid &grid, const Progress &progress) const override
    {
        // An edge of the window can lie a rounding error into a cell that has no effort.
        return extended(grid, grid.cell, [&](const Grid &wider) { return meanOver(m_effort, wider, progress); });
    }

    double resolution() const override { return m_effort.grid().cell; }

private:
    Raster m_effort;
};

} // namespace

std::shared_ptr<const Field> covariateField(std::shared_ptr<const RasterSource> source, const Plane &plane,
                                            const Box &near, bool categorical)
{
    return std::make_shared<CovariateField>(std::move(source), plane, near, categorical);
}

std::shared_ptr<const Field> effortField(Raster effort) { return std::make_shared<EffortField>(std::move(effort)); }

} // namespace ppkrige
