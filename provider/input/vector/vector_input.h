#pragma once

#include "../../crs/plane.h"
#include "../../stored_layers.h"

#include <qgsfeature.h>

#include <functional>
#include <memory>
#include <optional>

class QgsFeatureRequest;
class QgsProcessingFeatureSource;
class QgsVectorLayer;

namespace ppkrige {

/// A vector input, with the words that messages call it by. Empty if it was not given.
struct VectorInput {
    /// Null for a table that QGIS cannot open.
    std::shared_ptr<QgsProcessingFeatureSource> source;
    QString name;
    QString label;
    QgsCoordinateReferenceSystem crs;
    LayerLocation location;
    /// The name of its format, such as "CSV".
    QString storage;
    /// Whether the file alone tells what it holds, with no selection, filter, join or unsaved edit.
    bool isAsStored = true;
    /// For a delimited text layer, the rows that QGIS made features of.
    long long rowsTaken = -1;
    /// Whether only its file was given, and the layer was picked by what it holds.
    bool layerIsGuessed = false;
    /// As the layer declares it, if it has a spatial index.
    QgsRectangle indexedExtent;
    /// The features to read, if not all.
    std::optional<QgsFeatureIds> only;

    explicit operator bool() const { return !label.isEmpty(); }
    bool hasGeometry() const;
    bool holdsPolygons() const;
};

/// On the layer's thread. The layer may be null.
VectorInput vectorInputOf(std::shared_ptr<QgsProcessingFeatureSource> source, const QgsVectorLayer *layer,
                          const char *parameter);
/// For a table that QGIS cannot open.
VectorInput vectorInputOf(const QString &path, const char *parameter);

/// Until `visit` returns false. Refuses a layer that cannot be read to its end.
void forEachFeature(const VectorInput &input, const QgsFeatureRequest &request, const Progress &progress,
                    const std::function<bool(const QgsFeature &)> &visit);

/// Of what the layer's file holds and QGIS does not pass on: other layers, and rows that it dropped.
void warnOfUnreadData(const VectorInput &input, const Progress &progress);

/// Whether it has vertices, and all are numbers that a place could have.
bool isUsable(const QgsGeometry &geometry);

struct PolygonFeatures {
    /// Flat and with straight edges, but not yet repaired. Null for a feature without a polygon.
    std::vector<QgsGeometry> shapes;
    /// As they were read, if they were asked for.
    std::vector<QgsFeature> features;
};

PolygonFeatures readPolygons(const VectorInput &input, bool keepFeatures, const Progress &progress);

/// Finds the field, or refuses with the layer's fields.
int fieldIndex(const VectorInput &input, const QString &name);

Footprint footprintOf(const VectorInput &input, const PointPattern &points);
Footprint footprintOf(const VectorInput &input, const std::vector<QgsGeometry> &shapes);

} // namespace ppkrige
