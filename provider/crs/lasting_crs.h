#pragma once

#include <qgscoordinatereferencesystem.h>

// QGIS caches each CRS for the whole process, but empties it when the thread that first made it ends, as Processing's
// do when idle. Transformations to it then do nothing, without an error. So a run makes its CRSs with these alone.

namespace ppkrige {

QgsCoordinateReferenceSystem wgs84();
QgsCoordinateReferenceSystem crsFromWkt(const QString &wkt);
QgsCoordinateReferenceSystem crsFromProj(const QString &definition);

} // namespace ppkrige
