#pragma once

class QgsLayerTreeNode;
class QgsMapLayer;
class QgsProject;
class QObject;
class QString;

// QGIS heads a raster's legend with its band, as in "Band 1 (Gray)", and only the layer tree can say otherwise.

namespace ppkrige {

/// The layer carries its heading in this custom property, which a style file can set too.
inline constexpr const char *headingProperty = "ppkrige/heading";

void setHeading(QgsMapLayer &layer, const QString &heading);
bool hasHeading(const QgsMapLayer &layer);
/// Shows that of each layer at or under the node, unless the user has written another.
void showHeadings(QgsLayerTreeNode &node);
/// From now on, for as long as `owner` lives, also of maps that are opened with their style files.
void showHeadingsIn(QgsProject &project, QObject &owner);

} // namespace ppkrige
