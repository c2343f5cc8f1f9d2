#include "files.h"

#include <QFile>
#include <cpl_string.h>
#include <gdal_priv.h>
#include <gdal_utils.h>
#include <ogrsf_frmts.h>
#include <stdexcept>

namespace ppkrige::test {
namespace {

GDALDatasetUniquePtr open(const QString &path, unsigned kinds = GDAL_OF_ALL)
{
    return GDALDatasetUniquePtr(GDALDataset::Open(path.toUtf8().constData(), kinds));
}

CPLStringList listOf(const QStringList &arguments)
{
    CPLStringList list;
    for (const QString &argument : arguments)
        list.AddString(argument.toUtf8().constData());
    return list;
}

/// Runs one of GDAL's utilities on a file, into a new one.
template <class Options, class Utility>
QString derived(const QString &path, const QString &ending, Options *options, void (*release)(Options *),
                Utility utility)
{
    QString result = scratch(ending);
    const GDALDatasetUniquePtr source = open(path);
    GDALDatasetH handle = source.get();
    GDALDatasetH made = utility(result.toUtf8().constData(), handle, options);
    EXPECT_NE(made, nullptr) << CPLGetLastErrorMsg();
    GDALClose(made);
    release(options);
    return result;
}

} // namespace

QString at(double x, double y) { return QString("%1 %2").arg(origin.x + x, 0, 'f', 7).arg(origin.y + y, 0, 'f', 7); }

QString wktOf(const Box &box) { return wktOf(Window(box)).front(); }

QStringList wktOf(const PointPattern &points)
{
    QStringList all;
    for (const Point &point : points)
        all << "POINT(" + at(point.x, point.y) + ")";
    return all;
}

QStringList wktOf(const Window &window)
{
    QStringList all;
    for (const Ring &ring : window.rings()) {
        QStringList corners;
        for (const Point &corner : ring)
            corners << at(corner.x, corner.y);
        all << "POLYGON((" + corners.join(',') + "," + corners.front() + "))";
    }
    return all;
}

QString layerOf(const QStringList &geometries, const QStringList &counts, const QString &crs)
{
    std::vector<OGRGeometry *> shapes(geometries.size());
    OGRwkbGeometryType type = wkbNone;
    for (int k = 0; k < geometries.size(); ++k) {
        OGRGeometryFactory::createFromWkt(geometries[k].toUtf8().constData(), nullptr, &shapes[k]);
        if (shapes[k])
            type = type == wkbNone || type == shapes[k]->getGeometryType() ? shapes[k]->getGeometryType() : wkbUnknown;
    }
    QString path = scratch(".gpkg");
    const GDALDatasetUniquePtr file(GetGDALDriverManager()->GetDriverByName("GPKG")->Create(
        path.toUtf8().constData(), 0, 0, 0, GDT_Unknown, nullptr));
    OGRSpatialReference reference;
    reference.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    const bool placed = !crs.isEmpty() && reference.SetFromUserInput(crs.toUtf8().constData()) == OGRERR_NONE;
    OGRLayer *layer = file->CreateLayer("data", placed ? &reference : nullptr, type == wkbNone ? wkbPoint : type);
    OGRFieldDefn field("count", OFTString);
    EXPECT_EQ(layer->CreateField(&field), OGRERR_NONE);
    file->StartTransaction();
    for (int k = 0; k < geometries.size(); ++k) {
        OGRFeature feature(layer->GetLayerDefn());
        feature.SetGeometryDirectly(shapes[k]);
        if (!counts.value(k).isEmpty())
            feature.SetField("count", counts[k].toUtf8().constData());
        EXPECT_EQ(layer->CreateFeature(&feature), OGRERR_NONE);
    }
    file->CommitTransaction();
    return path;
}

QString converted(const QString &path, const QString &ending, const QStringList &arguments)
{
    return derived(path, ending, GDALVectorTranslateOptionsNew(listOf(arguments).List(), nullptr),
                   GDALVectorTranslateOptionsFree, [](const char *to, GDALDatasetH from, auto *options) {
                       return GDALVectorTranslate(to, nullptr, 1, &from, options, nullptr);
                   });
}

QString translated(const QString &path, const QStringList &arguments, const QString &ending)
{
    return derived(
        path, ending, GDALTranslateOptionsNew(listOf(arguments).List(), nullptr), GDALTranslateOptionsFree,
        [](const char *to, GDALDatasetH from, auto *options) { return GDALTranslate(to, from, options, nullptr); });
}

QString warped(const QString &path, const QStringList &arguments)
{
    return derived(path, ".tif", GDALWarpAppOptionsNew(listOf(arguments).List(), nullptr), GDALWarpAppOptionsFree,
                   [](const char *to, GDALDatasetH from, auto *options) {
                       return GDALWarp(to, nullptr, 1, &from, options, nullptr);
                   });
}

void addLayer(const QString &to, const QString &from, const QString &name)
{
    GDALVectorTranslateOptions *options = GDALVectorTranslateOptionsNew(
        listOf(QStringList{"-nln", name} + (QFile::exists(to) ? QStringList{"-update"} : QStringList())).List(),
        nullptr);
    const GDALDatasetUniquePtr opened = open(from);
    GDALDatasetH handle = opened.get();
    GDALDatasetH made = GDALVectorTranslate(to.toUtf8().constData(), nullptr, 1, &handle, options, nullptr);
    EXPECT_NE(made, nullptr) << CPLGetLastErrorMsg();
    GDALClose(made);
    GDALVectorTranslateOptionsFree(options);
}

QStringList layersOf(const QString &path)
{
    QStringList names;
    if (const GDALDatasetUniquePtr file = open(path))
        for (OGRLayer *layer : file->GetLayers())
            names << layer->GetName();
    names.sort();
    return names;
}

std::vector<double> column(const QString &path, const char *field)
{
    std::vector<double> values;
    const QByteArray name = path.section("|layername=", 1).toUtf8();
    if (const GDALDatasetUniquePtr file = open(path.section('|', 0, 0), GDAL_OF_VECTOR))
        for (const auto &feature : name.isEmpty() ? file->GetLayer(0) : file->GetLayerByName(name.constData()))
            values.push_back(feature->IsFieldSetAndNotNull(feature->GetFieldIndex(field)) != 0
                                 ? feature->GetFieldAsDouble(field)
                                 : noData);
    return values;
}

QString rasterOf(const Grid &grid, const std::function<double(const Point &)> &value)
{
    QString path = scratch(".tif");
    const auto cols = static_cast<int>(grid.cols);
    const auto rows = static_cast<int>(grid.rows);
    const GDALDatasetUniquePtr file(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
        path.toUtf8().constData(), cols, rows, 1, GDT_Float32, nullptr));
    std::array<double, 6> transform{origin.x + grid.left, grid.cell, 0, origin.y + grid.top, 0, -grid.cell};
    file->SetGeoTransform(transform.data());
    OGRSpatialReference reference;
    reference.SetFromUserInput(utm);
    file->SetSpatialRef(&reference);
    Raster values = FunctionField(value).sample(grid, {});
    values.assign([&](Index cell) { return std::isnan(values[cell]) ? -9999 : values[cell]; });
    file->GetRasterBand(1)->SetNoDataValue(-9999);
    EXPECT_EQ(
        file->GetRasterBand(1)->RasterIO(GF_Write, 0, 0, cols, rows, values.begin(), cols, rows, GDT_Float64, 0, 0),
        CE_None);
    return path;
}

Raster readRaster(const QString &path)
{
    const GDALDatasetUniquePtr file = open(path);
    if (!file)
        throw std::runtime_error("There is no raster at '" + path.toStdString() + "'.");
    std::array<double, 6> transform{};
    file->GetGeoTransform(transform.data());
    const int cols = file->GetRasterXSize();
    const int rows = file->GetRasterYSize();
    Raster values({transform[0], transform[3], transform[1], rows, cols});
    GDALRasterBand *band = file->GetRasterBand(1);
    EXPECT_EQ(band->RasterIO(GF_Read, 0, 0, cols, rows, values.begin(), cols, rows, GDT_Float64, 0, 0), CE_None);
    std::replace(values.begin(), values.end(), static_cast<double>(static_cast<float>(band->GetNoDataValue())), noData);
    return values;
}

std::string infoOf(const QString &path)
{
    // As a raster alone, or GDAL 3.12 gives the CRS of any vector layers beside it.
    const GDALDatasetUniquePtr raster(GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_RASTER));
    const std::unique_ptr<char, decltype(&VSIFree)> info(GDALInfo(raster.get(), nullptr), VSIFree);
    return info ? info.get() : "";
}

const PointPattern &nests()
{
    static const PointPattern points = simulate(Window(kilometre), paperProcess, 3).points;
    return points;
}

QString groupsFile(double size)
{
    return fileWith(contentOf(thomasFile()).replace("1,", R"(2, "dispersion": )" + QByteArray::number(size) + ","),
                    ".json");
}

QString thomasFile(const QByteArray &parameters)
{
    return fileWith(R"({"format": "ppkrige-model", "version": 1, "family": "thomas", "parameters": {)" + parameters +
                        "}}",
                    ".json");
}

QVariantMap plainSurvey()
{
    static const QVariantMap survey{{"INPUT", layerOf(wktOf(nests()))},
                                    {"WINDOW", layerOf({wktOf(kilometre)})},
                                    {"MODEL", thomasFile()},
                                    {"CELL_SIZE", 10}};
    return survey;
}

QString inDegrees(const char *input)
{
    return converted(plainSurvey()[input].toString(), ".gpkg", {"-t_srs", "EPSG:4326"});
}

Raster mapped(const char *algorithm, const QVariantMap &parameters)
{
    const Outcome outcome = run(algorithm, with(parameters, {{"OUTPUT", scratch(".tif")}}));
    EXPECT_EQ(outcome.error, "");
    return readRaster(outcome.path());
}

} // namespace ppkrige::test
