#include "survey_parts.h"

#include "../../messages.h"
#include "../raster/fields.h"
#include "../raster/raster_checks.h"
#include "core/support/ranges.h"
#include "core/survey/grid_size.h"

#include <gdal_alg.h>
#include <qgsogrutils.h>

#include <array>

namespace ppkrige {
namespace {

// A larger raster is averaged down to this, which keeps the effort's total in every part of the survey.
constexpr double mostPixels = 16e6;

std::vector<QgsGeometry> outlinesOfPositive(const Raster &effort, const QString &name, const Progress &progress)
{
    const GdalErrors errors;
    std::vector<unsigned char> positive = mapped(effort, [](double value) -> unsigned char { return value > 0; });
    const auto cols = static_cast<int>(effort.cols());
    const auto rows = static_cast<int>(effort.rows());
    const Dataset mask = rasterInMemory(effort.grid(), GDT_Byte);
    GDALRasterBandH band = GDALGetRasterBand(mask.get(), 1);
    const Dataset store = layerInMemory(wkbPolygon);
    OGRLayerH layer = GDALDatasetGetLayer(store.get(), 0);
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

/// The cells on which the effort over a box is read.
class EffortGrid {
public:
    EffortGrid(const RasterSource &source, const Plane &plane, const Box &box, const Progress &progress)
        : m_source(source), m_plane(plane)
    {
        // A cell with any effort counts as searched. So cells that are not the pixels themselves must be far finer, and
        // each take one pixel, or they would widen the searched ground.
        const Grid pixels = source.pixelsIn(plane, box);
        const bool asItIs = source.alignedWith(plane) && static_cast<double>(pixels.size()) <= mostPixels;
        m_grid = asItIs ? pixels : gridOfAbout(mostPixels, box, pixels.cell / 64);
        m_resampling = m_grid.cell < 1.01 * pixels.cell ? Resampling::Nearest : Resampling::MeanWithGapsAsZero;
        // GDAL interpolates a transformation over all that it is asked for, so a part would not quite match the whole.
        if (plane.reprojects(source.crs()))
            m_whole = source.warp(plane, m_grid, m_resampling, progress);
    }

    const Grid &grid() const { return m_grid; }

    Raster read(const Block &block, const Progress &progress) const
    {
        return m_whole.empty() ? m_source.warp(m_plane, m_grid.part(block), m_resampling, progress)
                               : m_whole.part(block);
    }

    /// The least block that holds those cells of the given one which have effort.
    Block positiveIn(const Block &block, const Progress &progress) const
    {
        const Raster values = read(block, progress);
        Block found;
        for (Index cell = 0; cell < values.size(); ++cell)
            if (values[cell] > 0)
                found = found.joined({block.row + cell / block.cols, block.col + cell % block.cols, 1, 1});
        return found;
    }

private:
    const RasterSource &m_source;
    const Plane &m_plane;
    Grid m_grid;
    Resampling m_resampling;
    Raster m_whole;
};

[[noreturn]] void refuseEmpty(const RasterSource &source)
{
    refuse(R"(The effort "{}" is zero or has no data all over the survey. Check its extent and its coordinate system.)",
           source.name());
}

/// Of the ground with effort, which is refused if there is none. Each side is read only until that ground is met.
Box boundsOfEffort(const EffortGrid &cells, const RasterSource &source, const Progress &progress)
{
    constexpr Index band = 64;
    const Block whole = cells.grid().whole();
    Block all;
    for (std::size_t side = 0; side < 4; ++side) {
        Block found;
        for (Index depth = 0; found.empty(); depth += band) {
            const std::array<Block, 4> bands{{{depth, 0, band, whole.cols},
                                              {whole.rows - depth - band, 0, band, whole.cols},
                                              {0, depth, whole.rows, band},
                                              {0, whole.cols - depth - band, whole.rows, band}}};
            const Block next = bands[side].intersected(whole);
            if (next.empty())
                refuseEmpty(source);
            found = cells.positiveIn(next, progress.silent());
        }
        all = all.joined(found);
    }
    return cells.grid().part(all).bounds();
}

} // namespace

Effort::Effort(const RasterSource &source, const Site &site, const std::optional<Box> &window, const Progress &progress)
{
    const Box box = window ? *window : source.boundsIn(site.plane);
    const EffortGrid cells(source, site.plane, box, progress);
    const Grid &grid = cells.grid();
    const Block near = site.reach ? grid.covering(*site.reach).grown(1).intersected(grid.whole()) : grid.whole();
    // Even a tile that is far from all of it needs a field to ask.
    Raster values = cells.read(near.empty() ? Block{0, 0, 1, 1} : near, progress);
    if (const auto *negative = std::find_if(values.begin(), values.end(), [](double v) { return v < 0; });
        negative != values.end())
        refuse(R"(The effort "{}" has negative values, such as {}. Correct them, or declare that value as no data.)",
               source.name(), *negative);
    highest = values.largest();
    if (highest > 0)
        questionRaster(source, RasterRole::Amounts, site.plane, box.intersected(values.grid().bounds()), progress);
    else if (!site.reach)
        refuseEmpty(source);
    if (site.reach && (!window || highest <= 0))
        bounds = boundsOfEffort(cells, source, progress);
    std::vector<QgsGeometry> outlines = outlinesOfPositive(values, source.name(), progress);
    // Pixels that meet at a corner can give a ring that touches itself, which is no fault of the user's.
    repair(outlines, {}, progress.silent());
    searched = Area::ofSeparate(outlines);
    if (!site.reach && !window)
        bounds = boxOfAll(searched.parts());
    field = effortField(std::move(values));
}

} // namespace ppkrige
