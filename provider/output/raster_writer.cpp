#include "raster_writer.h"

#include "../messages.h"

#include <cmath>

namespace ppkrige {
namespace {

constexpr int tileSide = 256;

GDALDriverH driverOf(const Target &target) { return GDALGetDriverByName(target.driver.toUtf8().constData()); }

CPLStringList creationOptions(const Target &target, const RasterLabels &labels)
{
    QStringList ours;
    if (target.driver == "GTiff")
        ours = QStringList{"TILED=YES",
                           "COMPRESS=DEFLATE",
                           "ZLEVEL=1",
                           "PREDICTOR=3",
                           "INTERLEAVE=BAND",
                           "BIGTIFF=IF_SAFER",
                           QString("NUM_THREADS=%1").arg(threadCount())};
    if (target.canJoin())
        ours = geoPackageOptions(target.layer, labels.descriptions.value(0));
    CPLStringList options;
    for (const QString &option : ours + target.options)
        options.SetNameValue(option.section('=', 0, 0).toUtf8().constData(),
                             option.section('=', 1).toUtf8().constData());
    return options;
}

void describe(GDALDatasetH dataset, const RasterLabels &labels, const Grid &grid, const Plane &plane)
{
    GDALSetGeoTransform(dataset, geoTransformOf(grid, plane.metresPerUnit()).data());
    if (plane.crs().isValid())
        GDALSetProjection(dataset, wktOf(plane.crs()).constData());
    for (auto item = labels.metadata.begin(); item != labels.metadata.end(); ++item)
        GDALSetMetadataItem(dataset, item.key().toUtf8().constData(), item.value().toUtf8().constData(), nullptr);
    GDALSetMetadataItem(dataset, "UNIT", labels.unit.toUtf8().constData(), nullptr);
    for (int number = 0; number < labels.descriptions.size(); ++number) {
        GDALRasterBandH band = GDALGetRasterBand(dataset, number + 1);
        GDALSetDescription(band, labels.descriptions[number].toUtf8().constData());
        GDALSetRasterUnitType(band, labels.unit.toUtf8().constData());
    }
}

bool writeValues(GDALRasterBandH band, const Raster &values, double factor, float gap, const Progress &progress)
{
    GDALSetRasterNoDataValue(band, gap);
    const auto cols = static_cast<int>(values.cols());
    std::vector<float> strip(std::min<Index>(tileSide, values.rows()) * values.cols());
    for (int top = 0; top < values.rows(); top += tileSide) {
        progress.report(static_cast<double>(top) / static_cast<double>(values.rows()));
        const int rows = std::min(tileSide, static_cast<int>(values.rows()) - top);
        std::transform(values.row(top), values.row(top + rows), strip.begin(),
                       [=](double value) { return std::isnan(value) ? gap : static_cast<float>(factor * value); });
        // Flushing each strip keeps the whole map out of GDAL's cache, and the closing short.
        if (GDALRasterIO(band, GF_Write, 0, top, cols, rows, strip.data(), cols, rows, GDT_Float32, 0, 0) != CE_None ||
            GDALFlushRasterCache(band) != CE_None)
            return false;
    }
    return true;
}

/// With a gap, a zero, and values that show rounding or a flip.
Raster trialAt(const Point &place)
{
    Raster trial(Grid{place.x, place.y, 20, 3, 4});
    trial.assign([](Index cell) { return cell == 1 ? noData : 0.0123 * static_cast<double>(cell); });
    return trial;
}

} // namespace

RasterWriter::RasterWriter(const StagedOutput &output, Plane plane, const Point &place, bool isStack)
    : m_output(output), m_plane(std::move(plane))
{
    const Target &target = output.target();
    if (isGeoTiff() && target.options.isEmpty())
        return;
    if (const GdalErrors unheard;
        GDALValidateCreationOptions(driverOf(target), creationOptions(target, {}).List()) == 0)
        refuse(R"(The creation options "{}" are not all valid for {}. Write them as NAME=VALUE, separated by |.)",
               target.options.join('|'), target.path);
    const Raster cells = trialAt(place);
    const RasterBands trial(cells, isStack ? 2 : 1);
    QString firstFault;
    // Formats that keep this value as text round it, and the cells then no longer match it.
    for (const float gap : {m_noData, -99999.F, std::numeric_limits<float>::quiet_NaN()}) {
        m_noData = gap;
        QString fault = tryToWrite(trial, 1, {}, {});
        output.requireRoom();
        if (fault.isEmpty())
            fault = faultOfRaster(output.path(), trial, 1, m_plane, target.options.isEmpty(), {});
        if (fault.isEmpty())
            return;
        firstFault = firstFault.isEmpty() ? fault : firstFault;
    }
    m_output.refuseFormat(firstFault);
}

QString RasterWriter::tryToWrite(const RasterBands &bands, double factor, const RasterLabels &labels,
                                 const Progress &progress) const
{
    m_output.clear();
    const GdalErrors errors;
    const QByteArray path = m_output.path().toUtf8();
    GDALDriverH driver = driverOf(m_output.target());
    CPLStringList options = creationOptions(m_output.target(), labels);
    // Many other formats can only be copied from a finished raster.
    const bool direct = isGeoTiff();
    const Grid grid = bands.at(0).grid();
    Dataset dataset(GDALCreate(direct ? driver : GDALGetDriverByName("MEM"), direct ? path.constData() : "",
                               static_cast<int>(grid.cols), static_cast<int>(grid.rows), bands.count, GDT_Float32,
                               direct ? options.List() : nullptr));
    if (dataset)
        describe(dataset.get(), labels, grid, m_plane);
    bool written = dataset != nullptr;
    for (int band = 0; written && band < bands.count; ++band)
        written = writeValues(GDALGetRasterBand(dataset.get(), band + 1), bands.at(band), factor, m_noData,
                              progress.part(1.0 * band / bands.count, (band + 1.0) / bands.count));
    if (written && !direct) {
        Progress handle = progress;
        written = Dataset(GDALCreateCopy(driver, path.constData(), dataset.get(), FALSE, options.List(),
                                         stopIfCancelled, &handle)) != nullptr;
        progress.check();
    }
    dataset.reset();
    return errors.any() || written ? errors.first() : tr("GDAL gave up without a reason");
}

void RasterWriter::write(const RasterBands &bands, double factor, const RasterLabels &labels,
                         const Progress &progress) const
{
    const Target &target = m_output.target();
    const QString failure = tryToWrite(bands, factor, labels, progress);
    m_output.requireRoom();
    if (!failure.isEmpty())
        refuseToWrite(target.path, failure);
    if (isGeoTiff())
        return;
    // The trial cannot tell what a format does with this size, these values and these labels.
    const QString fault = faultOfRaster(m_output.path(), bands, factor, m_plane, target.options.isEmpty(), progress);
    if (!fault.isEmpty())
        m_output.refuseFormat(fault);
}

} // namespace ppkrige
