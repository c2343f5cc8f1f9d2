#include "raster_source.h"

#include "../../messages.h"

#include <cmath>

namespace ppkrige {

RasterSource::RasterSource(RasterInput input)
    : m_input(std::move(input)), m_dataset(openRaster(m_input)), m_band(m_dataset.get(), m_input)
{
    if (GDALGetGeoTransform(m_dataset.get(), m_transform.data()) != CE_None ||
        GDALInvGeoTransform(m_transform.data(), m_inverse.data()) == 0)
        refuse(R"(The raster "{}" is not georeferenced, so its place is unknown. Georeference or warp it first.)",
               name());
}

int RasterSource::rows() const { return GDALGetRasterYSize(m_dataset.get()); }

int RasterSource::cols() const { return GDALGetRasterXSize(m_dataset.get()); }

QStringList RasterSource::subdatasets() const
{
    const LayerLocation &location = m_input.location;
    return location.gdalPath == location.path && m_input.band == 1 ? subdatasetsOf(m_dataset.get()) : QStringList();
}

Point RasterSource::pixelAt(const Point &place) const
{
    return {m_inverse[0] + place.x * m_inverse[1] + place.y * m_inverse[2],
            m_inverse[3] + place.x * m_inverse[4] + place.y * m_inverse[5]};
}

Point RasterSource::corner(double row, double col) const
{
    return {m_transform[0] + col * m_transform[1] + row * m_transform[2],
            m_transform[3] + col * m_transform[4] + row * m_transform[5]};
}

Footprint RasterSource::footprint() const
{
    Footprint result{tr(R"(the raster "{}")", name()), crs(), {}};
    constexpr int steps = 16;
    for (int down = 0; down <= steps; ++down)
        for (int across = 0; across <= steps; ++across)
            result.sample.push_back(corner(1.0 * rows() * down / steps, 1.0 * cols() * across / steps));
    return result;
}

bool RasterSource::alignedWith(const Plane &plane) const
{
    return !plane.reprojects(crs()) && m_transform[2] == 0 && m_transform[4] == 0 &&
           std::abs(m_transform[1] + m_transform[5]) * rows() < 0.01 * m_transform[1];
}

Box RasterSource::boundsIn(const Plane &plane) const { return plane.boxAround(footprint()); }

Block RasterSource::pixelsNear(const Plane &plane, const Box &box) const
{
    const Block all{0, 0, rows(), cols()};
    const QgsRectangle rectangle = plane.unproject(box, crs());
    if (rectangle.isNull())
        return all;
    std::vector<Point> pixels;
    for (const double x : {rectangle.xMinimum(), rectangle.xMaximum()})
        for (const double y : {rectangle.yMinimum(), rectangle.yMaximum()})
            pixels.push_back({pixelAt({x, y}).x, -pixelAt({x, y}).y});
    return Grid().covering(boundsOf(pixels)).intersected(all);
}

Grid RasterSource::pixelsIn(const Plane &plane, const Box &box) const
{
    const Block near = pixelsNear(plane, box);
    const double row = near.empty() ? rows() / 2.0 : static_cast<double>(near.row + near.endRow() - 1) / 2;
    const double col = near.empty() ? cols() / 2.0 : static_cast<double>(near.col + near.endCol() - 1) / 2;
    PointPattern corners{{corner(row, col)}, {corner(row, col + 1)}, {corner(row + 1, col)}, {corner(0, 0)}};
    plane.project(corners, crs(), {});
    const auto side = [&](int to) { return distanceBetween(corners[to], corners[0]); };
    const double pixel = std::max(side(1), side(2));
    if (!(pixel > 0))
        refuse(R"(The raster "{}" lies too far from the survey to be used. Check its coordinate system.)", name());
    const Grid lattice =
        plane.reprojects(crs()) ? Grid{box.left, box.top, pixel} : Grid{corners[3].x, corners[3].y, pixel};
    return lattice.part(lattice.covering(box));
}

Raster RasterSource::warp(const Plane &plane, const Grid &grid, Resampling resampling, const Progress &progress) const
{
    const Route route = plane.routeFrom(crs());
    const double unit = plane.metresPerUnit();
    const bool inDegrees = plane.assumed(crs()).isGeographic();
    const double middle = corner(rows() / 2.0, cols() / 2.0).x;
    Pixels pixels;
    pixels.rows = rows();
    pixels.cols = cols();
    pixels.read = [&](const Block &block, double *values, Index stride) { return m_band.read(block, values, stride); };
    pixels.toPlane = [&](const Point &pixel) {
        const Point place = route.forward(corner(pixel.y, pixel.x));
        return Point{place.x * unit, place.y * unit};
    };
    pixels.fromPlane = [&](const Point &metres) {
        Point place = route.back(Point{metres.x / unit, metres.y / unit});
        // Climate grids count their longitudes from 0 to 360.
        if (inDegrees)
            place.x = middle + std::remainder(place.x - middle, 360);
        return pixelAt(place);
    };
    return ppkrige::warp(pixels, grid, resampling, name(), progress);
}

std::vector<double> RasterSource::readRow(int row, int firstCol, int count) const
{
    const GdalErrors errors;
    std::vector<double> values(count);
    if (!m_band.read({row, firstCol, 1, count}, values.data(), count))
        refuse(R"(The raster "{}" could not be read: {}. Check the file.)", name(), errors.first());
    return values;
}

} // namespace ppkrige
