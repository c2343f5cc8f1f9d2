#pragma once

#include "legend.h"

class QgsLayerTreeNode;
class QgsMapLayer;
class QgsProject;
class QObject;

namespace ppkrige {

/// As QML.
QByteArray rasterStyle(const Legend &legend);

/// QGIS heads a raster's legend with its band, as in "Band 1 (Gray)", and only the layer tree can say otherwise. So
/// the layer carries the heading, which a style file gives it too.
void setHeading(QgsMapLayer &layer, const QString &heading);
bool hasHeading(const QgsMapLayer &layer);
/// Shows that of each layer at or under the node, unless the user has written another.
void showHeadings(QgsLayerTreeNode &node);
/// From now on, for as long as `owner` lives, also of maps that are opened with their style files.
void showHeadingsIn(QgsProject &project, QObject &owner);

} // namespace ppkrige
