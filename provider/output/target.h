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

/// Refuses a type of file that cannot hold decimal values.
Target rasterTarget(const QString &destination, const QStringList &creationOptions);

/// Absent for a destination that is no file, such as a layer in memory or on a server.
std::optional<Target> featureTarget(const QString &destination, bool hasGeometry);

[[noreturn]] void refuseToWrite(const QString &destination, const QString &reason);

/// For a format that lost or garbled part of what was written to it.
[[noreturn]] void refuseFormat(const Target &target, const QString &fault);

} // namespace ppkrige
