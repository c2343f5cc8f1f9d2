#include "raster_writer.h"

#include <QMap>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <qgssqliteutils.h>

// GDAL writes a raster through a connection of its own, and commits as it goes. So the rows that it wrote to the staged
// file are copied by SQL, which can share a transaction with the removal of the earlier raster.

namespace ppkrige {
namespace {

class RasterCopy {
public:
    RasterCopy(GDALDatasetH file, const GdalErrors &errors) : m_file(file), m_errors(errors) {}

    /// SQLite ends a transaction on some errors, and any later statement would then stand alone.
    QList<QStringList> run(const QString &statement) const
    {
        return m_errors.any() ? QList<QStringList>() : rowsOf(m_file, statement);
    }

    /// The number by which the file knows a CRS. GDAL adds one that it lacks only for a layer.
    QString numberOf(OGRSpatialReferenceH crs) const
    {
        if (m_errors.any() || !GDALDatasetCreateLayer(m_file, "ppkrige_crs", crs, wkbPoint, nullptr))
            return {};
        const auto rows = run("SELECT srs_id FROM gpkg_geometry_columns WHERE table_name = 'ppkrige_crs'");
        run("DELLAYER:ppkrige_crs");
        return rows.value(0).value(0);
    }

    void addMissingTables() const
    {
        for (const QStringList &row :
             run("SELECT sql FROM staged.sqlite_master WHERE sql IS NOT NULL AND tbl_name NOT IN ('sqlite_sequence', "
                 "'gpkg_ogr_contents') AND tbl_name NOT IN (SELECT name FROM main.sqlite_master) ORDER BY rowid"))
            run(row.front());
    }

    /// `changed` gives an expression for some columns.
    void copyRows(const QString &table, const QMap<QString, QString> &changed = {}, const QString &where = "1") const
    {
        QStringList columns;
        QStringList values;
        for (const QStringList &row : run(QString("SELECT name FROM pragma_table_info(%1, 'staged')")
                                              .arg(QgsSqliteUtils::quotedString(table)))) {
            columns << QgsSqliteUtils::quotedIdentifier(row.front());
            values << changed.value(row.front(), columns.back());
        }
        if (!columns.isEmpty())
            run(QString("INSERT INTO main.%1 (%2) SELECT %3 FROM staged.%1 AS copied WHERE %4")
                    .arg(QgsSqliteUtils::quotedIdentifier(table), columns.join(", "), values.join(", "), where));
    }

    void copyMetadata() const
    {
        if (run("SELECT name FROM staged.sqlite_master WHERE name = 'gpkg_metadata'").isEmpty())
            return;
        const QString last = run("SELECT coalesce(max(id), 0) FROM main.gpkg_metadata").value(0).value(0);
        copyRows("gpkg_metadata", {{"id", "id + " + last}});
        copyRows("gpkg_metadata_reference", {{"md_file_id", "md_file_id + " + last}});
    }

private:
    GDALDatasetH m_file;
    const GdalErrors &m_errors;
};

} // namespace

QStringList geoPackageOptions(const QString &table, const QString &band)
{
    return {"RASTER_TABLE=" + table, "FIELD_NAME=" + band, "QUANTITY_DEFINITION=" + band};
}

bool copyRaster(const QString &staged, GDALDatasetH file, const QString &table, bool replaces, const GdalErrors &errors)
{
    const Dataset source = openDataset(staged, GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR);
    if (!source)
        return false;
    const RasterCopy copy(file, errors);
    if (replaces)
        copy.run("DROP TABLE " + QgsSqliteUtils::quotedIdentifier(table));
    // The standard asks for this one in any file with a raster of decimals.
    const std::unique_ptr<void, decltype(&OSRRelease)> withHeights(OSRNewSpatialReference(nullptr), OSRRelease);
    OSRImportFromEPSG(withHeights.get(), 4979);
    copy.numberOf(withHeights.get());
    const QString crs = copy.numberOf(GDALGetSpatialRef(source.get()));

    copy.run(QString("ATTACH %1 AS staged").arg(QgsSqliteUtils::quotedString(staged)));
    copy.addMissingTables();
    copy.copyRows("gpkg_contents", {{"srs_id", crs}});
    copy.copyRows("gpkg_tile_matrix_set", {{"srs_id", crs}});
    copy.copyRows("gpkg_tile_matrix");
    copy.copyRows(table);
    copy.copyRows("gpkg_2d_gridded_coverage_ancillary", {{"id", "NULL"}});
    copy.copyRows("gpkg_2d_gridded_tile_ancillary", {{"id", "NULL"}});
    copy.copyRows("gpkg_extensions", {},
                  "table_name != 'gpkg_spatial_ref_sys' AND NOT EXISTS (SELECT 1 FROM main.gpkg_extensions "
                  "WHERE table_name = copied.table_name AND column_name IS copied.column_name)");
    copy.copyMetadata();
    return !errors.any();
}

} // namespace ppkrige
