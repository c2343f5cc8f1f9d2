#pragma once

class QgsVectorLayer;

namespace ppkrige {

/// QGIS gives a new layer large dots or a solid fill in a random colour, which hide a map or tint it from below. A
/// layer that still has that gets a second style of small dots or thin lines. The first stays in its menu of styles.
void quieten(QgsVectorLayer &layer);

} // namespace ppkrige
