#include "stored_layers.h"

#include "gdal_support.h"
#include "messages.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <cpl_string.h>
#include <ogr_api.h>
#include <qgsogrutils.h>
#include <qgsproviderregistry.h>

namespace ppkrige {
namespace {

void addGeoPackageRasters(std::vector<StoredLayer> &layers, GDALDatasetH file)
{
    // GDAL names them only when there are several, and never the kinds of tiles that it does not know.
    for (const QStringList &row :
         rowsOf(file,
                "SELECT table_name FROM gpkg_contents WHERE data_type NOT IN ('features', 'attributes', 'aspatial')"))
        layers.push_back({row.front(), true});
}

} // namespace

LayerLocation locationOf(const QString &provider, const QString &uri)
{
    const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(provider, uri);
    LayerLocation location;
    location.provider = provider;
    location.uri = uri;
    location.path = parts.value("path").toString();
    location.layer = parts.value("layerName").toString();
    location.openOptions = parts.value("openOptions").toStringList();
    location.gdalPath = provider == "gdal"
                            ? uri.section("|option:", 0, 0)
                            : parts.value("vsiPrefix").toString() + location.path + parts.value("vsiSuffix").toString();
    if (const QVariant number = parts.value("layerId"); !number.isNull())
        location.number = number.toInt();
    // A part of a raster file, such as NETCDF:"climate.nc":rain.
    static const QRegularExpression part(R"re(^\w\w+:(?:\w+:)?"(.+)":(.+)$)re");
    if (const QRegularExpressionMatch match = part.match(uri); provider == "gdal" && match.hasMatch()) {
        location.path = match.captured(1);
        location.layer = match.captured(2);
    }
    if (!QFileInfo::exists(location.path))
        location.path.clear();
    return location;
}

std::vector<StoredLayer> layersIn(const QString &path)
{
    const GdalErrors unheard;
    return layersHeardIn(path);
}

std::vector<StoredLayer> layersHeardIn(const QString &path)
{
    GDALDriverH driver = GDALIdentifyDriver(path.toUtf8().constData(), nullptr);
    if (!driver)
        return {};
    const QString format = GDALGetDriverShortName(driver);
    // Opening a large GeoJSON would take as long as reading it. Shapefiles come several to a folder or an archive.
    if (!GDALGetMetadataItem(driver, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS, nullptr) &&
        !GDALGetMetadataItem(driver, GDAL_DMD_SUBDATASETS, nullptr) && format != "ESRI Shapefile")
        return {};
    const bool isDatabase = format == "GPKG" || format == "SQLite";
    const Dataset file = openDataset(path, GDAL_OF_VECTOR | GDAL_OF_RASTER,
                                     isDatabase ? QStringList{"LIST_ALL_TABLES=YES"} : QStringList());
    if (!file)
        return {};
    std::vector<StoredLayer> layers;
    for (int k = 0; k < GDALDatasetGetLayerCount(file.get()); ++k) {
        OGRLayerH layer = GDALDatasetGetLayer(file.get(), k);
        if (!layer || GDALDatasetIsLayerPrivate(file.get(), k))
            continue;
        OGR_L_ResetReading(layer);
        const bool empty = !gdal::ogr_feature_unique_ptr(OGR_L_GetNextFeature(layer));
        layers.push_back({QString::fromUtf8(OGR_L_GetName(layer)), false, OGR_L_GetGeomType(layer) != wkbNone, empty});
        OGRFeatureDefnH schema = OGR_L_GetLayerDefn(layer);
        for (int field = 0; field < OGR_FD_GetFieldCount(schema); ++field)
            layers.back().fields << QString::fromUtf8(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(schema, field)));
    }
    if (format == "GPKG")
        addGeoPackageRasters(layers, file.get());
    else
        for (const QString &source : subdatasetsOf(file.get()))
            layers.push_back({source, true});
    return layers;
}

QString rasterSourceIn(const QString &path, const QString &table) { return "GPKG:" + path + ':' + table; }

QString listed(const QStringList &names)
{
    constexpr int most = 60;
    const QString first = '"' + names.mid(0, most).join(R"(", ")") + '"';
    return names.size() > most ? tr("{} and {} more", first, names.size() - most) : first;
}

} // namespace ppkrige
