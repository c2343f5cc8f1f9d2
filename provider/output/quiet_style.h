#pragma once

#include <QStringList>

class QgsMapLayer;
class QgsProject;
class QgsVectorLayer;

namespace ppkrige {

/// QGIS gives a new layer large dots or a solid fill in a random colour, which hide a map or tint it from below. The
/// run's inputs, and any polygons that show where the map is, get a second style of small dots or thin lines if they
/// still have that. The first stays in their menu of styles. Returns the names of those that were changed.
QStringList quietenAround(const QgsMapLayer &map, const QList<QgsVectorLayer *> &inputs, const QgsProject &project);

} // namespace ppkrige
