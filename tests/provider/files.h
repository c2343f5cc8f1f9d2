#pragma once

#include "harness.h"

// Test data are written and read by GDAL directly, so that no test leans on the provider's own readers.

namespace ppkrige::test {

/// "x y", from the origin.
QString at(double x, double y);
QString wktOf(const Box &box);
QStringList wktOf(const PointPattern &points);
QStringList wktOf(const Window &window);

/// A GeoPackage with a text field "count". An empty string is no geometry, or a null count.
QString layerOf(const QStringList &geometries, const QStringList &counts = {}, const QString &crs = utm);
/// As ogr2ogr with these arguments would.
QString converted(const QString &path, const QString &ending, const QStringList &arguments = {});
/// Adds a file's layer to another file, under this name.
void addLayer(const QString &to, const QString &from, const QString &name);
/// The vector layers' names.
QStringList layersOf(const QString &path);
/// NaN for a null. The path may end in |layername=NAME.
std::vector<double> column(const QString &path, const char *field);

/// The grid is from the origin.
QString rasterOf(const Grid &grid, const std::function<double(const Point &)> &value);
/// As gdal_translate and gdalwarp would.
QString translated(const QString &path, const QStringList &arguments, const QString &ending = ".tif");
QString warped(const QString &path, const QStringList &arguments);
/// With its grid in the file's own coordinates, and NaN for no data. Throws if a run left no file.
Raster readRaster(const QString &path);
/// What gdalinfo prints.
std::string infoOf(const QString &path);

/// The paper's process on the kilometre square, and its model.
const PointPattern &nests();
QString thomasFile(const QByteArray &parameters = R"("kappa": 1e-5, "sigma": 50)");
/// The same for groups of one size.
QString groupsFile(double size);
/// INPUT, WINDOW and MODEL for those, with CELL_SIZE=10.
QVariantMap plainSurvey();
/// One of its layers, in WGS 84.
QString inDegrees(const char *input);
/// Runs with an OUTPUT added, expects success, and reads the map.
Raster mapped(const char *algorithm, const QVariantMap &parameters);

} // namespace ppkrige::test
