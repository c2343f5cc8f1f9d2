#include "stored_points.h"

#include "../../gdal_support.h"

#include <ogr_api.h>
#include <qgsprocessingutils.h>

namespace ppkrige {

std::optional<std::vector<Point>> storedPoints(const VectorInput &input, const Progress &progress)
{
    const LayerLocation &location = input.location;
    if (!input.isAsStored || input.only || !QStringList{"GPKG", "ESRI Shapefile"}.contains(input.storage))
        return {};
    const GdalErrors errors;
    const Dataset file = openDataset(location.gdalPath, GDAL_OF_VECTOR, location.openOptions);
    if (!file)
        return {};
    OGRLayerH layer = location.layer.isEmpty()
                          ? GDALDatasetGetLayer(file.get(), std::max(0, location.number))
                          : GDALDatasetGetLayerByName(file.get(), location.layer.toUtf8().constData());
    if (!layer || wkbFlatten(OGR_L_GetGeomType(layer)) != wkbPoint)
        return {};
    CPLStringList fields;
    for (int field = 0; field < OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer)); ++field)
        fields.AddString(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), field)));
    OGR_L_SetIgnoredFields(layer, const_cast<const char **>(fields.List()));

    const long long count = input.source->featureCount();
    std::vector<Point> points;
    while (const std::unique_ptr<void, void (*)(OGRFeatureH)> feature{OGR_L_GetNextFeature(layer), OGR_F_Destroy}) {
        OGRGeometryH shape = OGR_F_GetGeometryRef(feature.get());
        if (shape && wkbFlatten(OGR_G_GetGeometryType(shape)) != wkbPoint)
            return {};
        points.push_back(shape && !OGR_G_IsEmpty(shape) ? Point{OGR_G_GetX(shape, 0), OGR_G_GetY(shape, 0)}
                                                        : Point{noData, noData});
        if (points.size() % 1024 == 0)
            progress.report(static_cast<double>(points.size()) / static_cast<double>(std::max(1LL, count)));
    }
    if (errors.any() || length(points) != count)
        return {};
    return points;
}

} // namespace ppkrige
