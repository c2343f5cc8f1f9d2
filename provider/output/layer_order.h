#pragma once

#include <QMap>
#include <QStringList>

class QgsLayerTreeGroup;
class QgsMapLayer;

namespace ppkrige {

/// The custom property of a group whose layers are the bands of one raster. They count as one map.
inline constexpr const char *stackProperty = "ppkrige/stack";

/// Stacks one run's results in the layer tree so that the main one shows, in whatever order QGIS loads them.
class LayerOrder {
public:
    /// Moves the layer to just above the first that would hide it, unless that is a result of a lower rank. Those of
    /// `points` that it would hide are raised above it. Of our maps of the same ground only the top one stays ticked.
    /// Nothing outside `tree` is touched.
    void place(QgsLayerTreeGroup &tree, const QgsMapLayer &layer, int rank, const QList<const QgsMapLayer *> &points);
    /// One more result, which is in its place already.
    void enter(const QgsMapLayer &layer, int rank);

private:
    /// By layer id.
    QMap<QString, int> m_ranks;
};

} // namespace ppkrige
