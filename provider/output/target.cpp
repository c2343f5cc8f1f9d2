#include "target.h"

#include "../messages.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <cpl_string.h>
#include <gdal.h>
#include <qgsdatasourceuri.h>
#include <qgsrasterfilewriter.h>
#include <qgsvectorfilewriter.h>

namespace ppkrige {
namespace {

/// Takes a layer's name as QGIS writes it in a source: survey.gpkg|layername=map.
Target fileAndLayer(const QString &destination)
{
    Target target;
    target.path = destination.section("|layername=", 0, 0);
    target.layer = destination.section("|layername=", 1);
    target.isPartOfFile = !target.layer.isEmpty();
    return target;
}

QString endingOf(const Target &target) { return QFileInfo(target.path).suffix().toLower(); }

QString rasterDriverFor(const QString &ending)
{
    return ending.isEmpty() || ending == "tif" || ending == "tiff" ? "GTiff"
                                                                   : QgsRasterFileWriter::driverForExtension(ending);
}

void setEnding(Target &target, const QString &ending)
{
    target.path = target.path.left(target.path.lastIndexOf('.') + 1) + ending;
}

} // namespace

bool Target::canJoin() const
{
    return driver == "GPKG" || (!raster && (driver == "SQLite" || driver == "OpenFileGDB"));
}

Target rasterTarget(const QString &destination, const QString &format, const QStringList &creationOptions)
{
    Target target = fileAndLayer(destination);
    target.raster = true;
    target.driver = format.isEmpty() ? rasterDriverFor(endingOf(target)) : format;
    GDALDriverH driver =
        target.driver.toUpper() == "VRT" ? nullptr : GDALGetDriverByName(target.driver.toUtf8().constData());
    if (!driver || !QByteArray(GDALGetMetadataItem(driver, GDAL_DMD_CREATIONDATATYPES, nullptr)).contains("Float32"))
        refuse(
            "The output {} is of a type that cannot hold decimal values. Save it as a GeoTIFF, with the ending .tif.",
            target.path);
    // GDAL takes a driver's name in any case.
    target.driver = GDALGetDriverShortName(driver);

    for (const QString &option : creationOptions) {
        const QString name = option.section('=', 0, 0).toUpper();
        const QString value = option.section('=', 1);
        if (name == "APPEND_SUBDATASET")
            target.isPartOfFile = target.isPartOfFile || CPLTestBool(value.toUtf8().constData());
        else if (name == "RASTER_TABLE" && target.canJoin())
            target.layer = target.layer.isEmpty() ? value : target.layer;
        else
            target.options << option;
    }
    if (target.layer.isEmpty())
        target.layer = QFileInfo(target.path).completeBaseName();
    return target;
}

std::optional<Target> featureTarget(const QString &destination, bool hasGeometry)
{
    static const QRegularExpression viaOgr("^ogr:(?://)?");
    static const QRegularExpression viaProvider(R"(^\w\w+:)");
    const QString source = QString(destination).remove(viaOgr);
    if (source.contains(viaProvider))
        return {};
    Target target = fileAndLayer(source);
    target.hasGeometry = hasGeometry;
    // This is how the dialog's "Save to GeoPackage" names a table.
    if (const QgsDataSourceUri uri(source == destination ? QString() : source); !uri.database().isEmpty()) {
        target.path = uri.database();
        target.layer = uri.table();
        target.isPartOfFile = true;
        if (!uri.geometryColumn().isEmpty())
            target.options << "GEOMETRY_NAME=" + uri.geometryColumn();
    }

    if (endingOf(target) == "shp" && !hasGeometry)
        setEnding(target, "dbf");
    const QString ending = endingOf(target);
    // GDAL writes the files of these formats with endings in lower case, whatever it is asked.
    if (QStringList{"shp", "dbf", "gdb"}.contains(ending))
        setEnding(target, ending);
    target.driver = ending == "dbf"   ? "DBF file"
                    : ending == "mif" ? "MapInfo MIF"
                                      : QgsVectorFileWriter::driverForExtension(ending);
    if (target.driver.isEmpty()) {
        // As QGIS's own algorithms do.
        target.driver = "GPKG";
        target.path += ".gpkg";
    }
    if (target.layer.isEmpty())
        target.layer = QFileInfo(target.path).baseName();
    return target;
}

bool isLocked(const QString &error) { return error.contains("database is locked"); }

QString withoutSql(const QString &error)
{
    static const QRegularExpression statement(R"((?:In ExecuteSQL\(\): )?sqlite3_\w+\(.*\)(?: failed)?:\s*)",
                                              QRegularExpression::DotMatchesEverythingOption);
    return QString(error).remove(statement).simplified();
}

void refuseToWrite(const QString &destination, const QString &reason)
{
    if (isLocked(reason))
        refuse("The output {} is in use: another program has locked it to read or write. Nothing in it was changed. "
               "Close it there, or give the output another name.",
               destination);
    refuse("The output {} cannot be written: {}. Check that its folder exists and is writable, that there is room on "
           "the disk, and that no other program holds the file.",
           destination, withoutSql(reason));
}

} // namespace ppkrige
