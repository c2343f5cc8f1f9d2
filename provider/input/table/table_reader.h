#pragma once

#include "../vector/found_points.h"

namespace ppkrige {

/// X_FIELD, Y_FIELD and TABLE_CRS. Each may be empty.
struct TableRequest {
    QString xField;
    QString yField;
    QgsCoordinateReferenceSystem crs;
};

/// Whether the file may hold a table, though QGIS does not open it.
bool couldBeTable(const QString &path);

/// Whether the input's places are in its columns, and not in its geometry.
bool isTable(const VectorInput &input, const TableRequest &request);

/// Reads a text, a workbook or any layer's fields as points, and logs what it took for them. `searched` is the window
/// or what stands in for it, and may be empty: plain x and y are in its CRS.
FoundPoints pointsOfTable(const VectorInput &input, const TableRequest &request, const CountField &countField,
                          const Footprint &searched, const Progress &progress);

} // namespace ppkrige
