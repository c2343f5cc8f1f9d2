#pragma once

#include <QStringList>

#include <optional>

namespace ppkrige {

/// The file that an output goes to.
struct Target {
    /// It can differ from what was typed in its ending.
    QString path;
    /// GDAL's or QGIS's name for the format. Empty for a model or a report.
    QString driver;
    bool raster = false;
    bool hasGeometry = false;
    /// The output's name within the file.
    QString layer;
    /// Whether that name was asked for, so that the file is meant to be added to.
    bool isPartOfFile = false;
    /// For a raster, GDAL's creation options; for features, those that Processing passed on.
    QStringList options;
    QString encoding;

    /// Whether a layer can be added to such a file without harm to the rest of it.
    bool canJoin() const;
};

/// Refuses a type of file that cannot hold decimal values. Without a `format`, the ending gives it.
Target rasterTarget(const QString &destination, const QString &format, const QStringList &creationOptions);

/// Absent for a destination that is no file, such as a layer in memory or on a server.
std::optional<Target> featureTarget(const QString &destination, bool hasGeometry);

/// Whether one of GDAL's errors says that another program holds a database.
bool isLocked(const QString &error);
/// GDAL quotes each statement that failed in full.
QString withoutSql(const QString &error);

[[noreturn]] void refuseToWrite(const QString &destination, const QString &reason);

} // namespace ppkrige
