#pragma once

#include "core/support/progress.h"
#include "core/survey/grid.h"

#include <QStringList>
#include <cpl_string.h>
#include <gdal.h>

#include <array>
#include <memory>

class QgsCoordinateReferenceSystem;

namespace ppkrige {

struct CloseDataset {
    void operator()(GDALDatasetH dataset) const { GDALClose(dataset); }
};
using Dataset = std::unique_ptr<void, CloseDataset>;

/// Null if it does not open.
Dataset openDataset(const QString &path, unsigned flags, const QStringList &options = {});
/// For GDAL's algorithms to read from and to draw into. Both throw if memory runs out.
Dataset rasterInMemory(const Grid &grid, GDALDataType type);
/// It has one empty layer.
Dataset layerInMemory(OGRwkbGeometryType type);
/// GDAL's names for the rasters of a file that holds several.
QStringList subdatasetsOf(GDALDatasetH dataset);
/// Runs a statement of SQL, and gives any rows as text. A failure is one of GDAL's errors.
QList<QStringList> rowsOf(GDALDatasetH dataset, const QString &statement);
CPLStringList gdalList(const QStringList &items);

/// Keeps GDAL's messages on this thread from the console while it lives, and remembers the first failure.
class GdalErrors {
public:
    GdalErrors();
    ~GdalErrors();
    GdalErrors(const GdalErrors &) = delete;
    GdalErrors &operator=(const GdalErrors &) = delete;

    bool any() const { return !m_first.isEmpty(); }
    const QString &first() const { return m_first; }

private:
    QString m_first;
};

/// A GDAL progress callback whose argument is a Progress. It stops GDAL on a cancel; check the Progress afterwards.
int CPL_STDCALL stopIfCancelled(double fraction, const char *message, void *progress);

QByteArray wktOf(const QgsCoordinateReferenceSystem &crs);
std::array<double, 6> geoTransformOf(const Grid &grid, double metresPerUnit);

} // namespace ppkrige
