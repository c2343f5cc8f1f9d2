#include "raster_source.h"

#include "../messages.h"

#include <gdal_utils.h>
#include <gdal_vrt.h>

#include <cmath>

namespace ppkrige {
namespace {

struct Scaling {
    double factor, offset;

    explicit Scaling(GDALRasterBandH band)
        : factor(GDALGetRasterScale(band, nullptr)), offset(GDALGetRasterOffset(band, nullptr))
    {
    }
};

/// A view of the first band alone. With `gapsAsZero` it is scaled, and has zero where the band has no data.
Dataset firstBandOf(const RasterInput &input, GDALDatasetH dataset, std::array<double, 6> transform, bool gapsAsZero)
{
    const int cols = GDALGetRasterXSize(dataset);
    const int rows = GDALGetRasterYSize(dataset);
    GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
    Dataset view(VRTCreate(cols, rows));
    GDALSetGeoTransform(view.get(), transform.data());
    VRTAddBand(view.get(), GDT_Float64, nullptr);
    GDALRasterBandH viewBand = GDALGetRasterBand(view.get(), 1);
    int declared = 0;
    const double gap = GDALGetRasterNoDataValue(band, &declared);
    const Scaling scaling(band);
    const auto exactly = [](double value) { return QString::number(value, 'g', 17); };
    const QString gaps = (GDALGetMaskFlags(band) & GMF_PER_DATASET) != 0
                             ? "<UseMaskBand>true</UseMaskBand>"
                             : "<NODATA>" + exactly(declared != 0 ? gap : input.gap) + "</NODATA>";
    const QString source = QString("<ComplexSource><SourceFilename>%1</SourceFilename><SourceBand>1</SourceBand>"
                                   "<ScaleOffset>%2</ScaleOffset><ScaleRatio>%3</ScaleRatio>%4</ComplexSource>")
                               .arg(input.path.toHtmlEscaped(), exactly(scaling.offset), exactly(scaling.factor), gaps);
    if (GDALSetMetadataItem(viewBand, "source_0", source.toUtf8().constData(), "new_vrt_sources") != CE_None)
        refuse(R"(The raster "{}" could not be opened again. Check that it is still there.)", input.name);
    if (!gapsAsZero)
        GDALSetRasterNoDataValue(viewBand, noData);
    return view;
}

/// Resamples `source` into `values`, whose cells keep what they have where it has nothing.
void warpInto(Raster &values, double metresPerUnit, GDALDatasetH source, QList<QByteArray> arguments,
              const QString &name, const Progress &progress)
{
    const GdalErrors errors;
    const Dataset target(GDALCreate(GDALGetDriverByName("MEM"), "", static_cast<int>(values.cols()),
                                    static_cast<int>(values.rows()), 0, GDT_Float64, nullptr));
    QByteArray pointer =
        "DATAPOINTER=0x" + QByteArray::number(static_cast<qulonglong>(reinterpret_cast<quintptr>(values.begin())), 16);
    std::array<char *, 2> bandOptions{pointer.data(), nullptr};
    GDALAddBand(target.get(), GDT_Float64, bandOptions.data());
    GDALSetGeoTransform(target.get(), geoTransformOf(values.grid(), metresPerUnit).data());
    GDALSetRasterNoDataValue(GDALGetRasterBand(target.get(), 1), noData);

    std::vector<char *> argv;
    for (QByteArray &argument : arguments)
        argv.push_back(argument.data());
    argv.push_back(nullptr);
    const std::unique_ptr<GDALWarpAppOptions, decltype(&GDALWarpAppOptionsFree)> options(
        GDALWarpAppOptionsNew(argv.data(), nullptr), GDALWarpAppOptionsFree);
    Progress handle = progress;
    GDALWarpAppOptionsSetProgress(options.get(), stopIfCancelled, &handle);
    const bool done = GDALWarp(nullptr, target.get(), 1, &source, options.get(), nullptr) != nullptr;
    progress.check();
    if (!done)
        refuse(R"(The raster "{}" could not be read: {}. Check the file and its coordinate system.)", name,
               errors.first());
}

} // namespace

RasterSource::RasterSource(RasterInput input) : m_input(std::move(input))
{
    const GdalErrors errors;
    m_dataset.reset(GDALOpenEx(m_input.path.toUtf8().constData(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, nullptr,
                               nullptr, nullptr));
    if (!m_dataset || GDALGetRasterCount(m_dataset.get()) < 1)
        refuse(R"(The raster "{}" could not be opened by GDAL. Export it as a GeoTIFF first. {})", name(),
               errors.first());
    if (GDALGetGeoTransform(m_dataset.get(), m_transform.data()) != CE_None)
        refuse(R"(The raster "{}" is not georeferenced, so its place is unknown. Georeference or warp it first.)",
               name());
}

int RasterSource::rows() const { return GDALGetRasterYSize(m_dataset.get()); }

int RasterSource::cols() const { return GDALGetRasterXSize(m_dataset.get()); }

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

Box RasterSource::boundsIn(const Plane &plane) const
{
    PointPattern points;
    for (const Point &point : footprint().sample)
        points.push_back({point});
    plane.project(points, crs(), {});
    points.erase(std::remove_if(points.begin(), points.end(), [](const Point &p) { return std::isnan(p.x); }),
                 points.end());
    return boundsOf(points);
}

Block RasterSource::pixelsOver(const QgsRectangle &rectangle) const
{
    const Block all{0, 0, rows(), cols()};
    std::array<double, 6> forward = m_transform;
    std::array<double, 6> inverse{};
    if (rectangle.isNull() || GDALInvGeoTransform(forward.data(), inverse.data()) == 0)
        return all;
    std::vector<Point> pixels;
    for (const double x : {rectangle.xMinimum(), rectangle.xMaximum()})
        for (const double y : {rectangle.yMinimum(), rectangle.yMaximum()})
            pixels.push_back(
                {inverse[0] + x * inverse[1] + y * inverse[2], -(inverse[3] + x * inverse[4] + y * inverse[5])});
    return Grid().covering(boundsOf(pixels)).intersected(all);
}

Grid RasterSource::pixelsIn(const Plane &plane, const Box &box) const
{
    const Block near = pixelsOver(plane.unproject(box, crs()));
    const double row = near.empty() ? rows() / 2.0 : static_cast<double>(near.row + near.endRow() - 1) / 2;
    const double col = near.empty() ? cols() / 2.0 : static_cast<double>(near.col + near.endCol() - 1) / 2;
    PointPattern corners{{corner(row, col)}, {corner(row, col + 1)}, {corner(row + 1, col)}, {corner(0, 0)}};
    plane.project(corners, crs(), {});
    const auto side = [&](int to) { return std::hypot(corners[to].x - corners[0].x, corners[to].y - corners[0].y); };
    const double pixel = std::max(side(1), side(2));
    if (!(pixel > 0))
        refuse(R"(The raster "{}" lies too far from the survey to be used. Check its coordinate system.)", name());
    const Grid lattice =
        plane.reprojects(crs()) ? Grid{box.left, box.top, pixel} : Grid{corners[3].x, corners[3].y, pixel};
    return lattice.part(lattice.covering(box));
}

Raster RasterSource::warp(const Plane &plane, const Grid &grid, Resampling resampling, const Progress &progress) const
{
    const Dataset view =
        firstBandOf(m_input, m_dataset.get(), m_transform, resampling == Resampling::MeanWithGapsAsZero);
    // Small chunks keep a cancel prompt.
    QList<QByteArray> arguments{"-r", resampling == Resampling::Nearest ? "near" : "average", "-ovr", "NONE", "-wm",
                                "32"};
    if (plane.reprojects(crs()))
        arguments << "-s_srs" << wktOf(plane.assumed(crs())) << "-t_srs" << wktOf(plane.crs());
    Raster values(grid, noData);
    warpInto(values, plane.metresPerUnit(), view.get(), arguments, name(), progress);
    values.assign([&](Index cell) { return std::isfinite(values[cell]) ? values[cell] : noData; });
    return values;
}

std::vector<double> RasterSource::readRow(int row, int firstCol, int count) const
{
    const GdalErrors errors;
    GDALRasterBandH band = GDALGetRasterBand(m_dataset.get(), 1);
    std::vector<double> values(count);
    std::vector<unsigned char> valid(count);
    if (GDALRasterIO(band, GF_Read, firstCol, row, count, 1, values.data(), count, 1, GDT_Float64, 0, 0) != CE_None ||
        GDALRasterIO(GDALGetMaskBand(band), GF_Read, firstCol, row, count, 1, valid.data(), count, 1, GDT_Byte, 0, 0) !=
            CE_None)
        refuse(R"(The raster "{}" could not be read: {}. Check the file.)", name(), errors.first());
    const Scaling scaling(band);
    for (int k = 0; k < count; ++k)
        values[k] = valid[k] != 0 && values[k] != m_input.gap && std::isfinite(values[k])
                        ? values[k] * scaling.factor + scaling.offset
                        : noData;
    return values;
}

} // namespace ppkrige
