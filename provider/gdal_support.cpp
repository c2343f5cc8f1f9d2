#include "gdal_support.h"

#include "compat.h"
#include "core/support/errors.h"

#include <ogr_api.h>
#include <qgscoordinatereferencesystem.h>
#include <qgsogrutils.h>

namespace ppkrige {

Dataset openDataset(const QString &path, unsigned flags, const QStringList &options)
{
    return Dataset(GDALOpenEx(path.toUtf8().constData(), flags, nullptr, gdalList(options).List(), nullptr));
}

Dataset rasterInMemory(const Grid &grid, GDALDataType type)
{
    Dataset image(GDALCreate(GDALGetDriverByName("MEM"), "", static_cast<int>(grid.cols), static_cast<int>(grid.rows),
                             1, type, nullptr));
    if (!image)
        throw std::bad_alloc();
    GDALSetGeoTransform(image.get(), geoTransformOf(grid, 1).data());
    return image;
}

Dataset layerInMemory(OGRwkbGeometryType type)
{
    const char *driver = GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 11, 0) ? "Memory" : "MEM";
    Dataset store(GDALCreate(GDALGetDriverByName(driver), "", 0, 0, 0, GDT_Unknown, nullptr));
    if (!store || !GDALDatasetCreateLayer(store.get(), "shapes", nullptr, type, nullptr))
        throw std::bad_alloc();
    return store;
}

QStringList subdatasetsOf(GDALDatasetH dataset)
{
    QStringList names;
    CSLConstList items = GDALGetMetadata(dataset, "SUBDATASETS");
    while (const char *name =
               CSLFetchNameValue(items, QString("SUBDATASET_%1_NAME").arg(names.size() + 1).toUtf8().constData()))
        names << QString::fromUtf8(name);
    return names;
}

QList<QStringList> rowsOf(GDALDatasetH dataset, const QString &statement)
{
    QList<QStringList> rows;
    OGRLayerH result = GDALDatasetExecuteSQL(dataset, statement.toUtf8().constData(), nullptr, nullptr);
    if (!result)
        return rows;
    while (const gdal::ogr_feature_unique_ptr row{OGR_L_GetNextFeature(result)}) {
        rows.push_back({});
        for (int k = 0; k < OGR_F_GetFieldCount(row.get()); ++k)
            rows.back() << QString::fromUtf8(OGR_F_GetFieldAsString(row.get(), k));
    }
    GDALDatasetReleaseResultSet(dataset, result);
    return rows;
}

CPLStringList gdalList(const QStringList &items)
{
    CPLStringList list;
    for (const QString &item : items)
        list.AddString(item.toUtf8().constData());
    return list;
}

GdalErrors::GdalErrors()
{
    const CPLErrorHandler remember = [](CPLErr severity, CPLErrorNum, const char *message) {
        auto &first = *static_cast<QString *>(CPLGetErrorHandlerUserData());
        // With an SQLite that knows Unicode, GDAL says this of a layer with an accent, and then uses it all the same.
        if (QByteArray(message).startsWith("Cannot find table"))
            return;
        if (severity >= CE_Failure && first.isEmpty())
            first = QString::fromUtf8(message);
    };
    CPLPushErrorHandlerEx(remember, &m_first);
}

GdalErrors::~GdalErrors() { CPLPopErrorHandler(); }

int CPL_STDCALL stopIfCancelled(double /*fraction*/, const char * /*message*/, void *progress)
{
    try {
        static_cast<const Progress *>(progress)->check();
        return TRUE;
    } catch (const Cancelled &) {
        return FALSE;
    }
}

QByteArray wktOf(const QgsCoordinateReferenceSystem &crs) { return crs.toWkt(compat::wktForGdal).toUtf8(); }

std::array<double, 6> geoTransformOf(const Grid &grid, double metresPerUnit)
{
    const double cell = grid.cell / metresPerUnit;
    return {grid.left / metresPerUnit, cell, 0, grid.top / metresPerUnit, 0, -cell};
}

} // namespace ppkrige
