#pragma once

#include "../crs/plane.h"

#include <qgsfeature.h>

#include <memory>

class QgsProcessingFeatureSource;

namespace ppkrige {

/// A vector input, with the words that messages call it by. Empty if it was not given.
struct VectorInput {
    std::shared_ptr<QgsProcessingFeatureSource> source;
    QString name;
    QString label;

    explicit operator bool() const { return source != nullptr; }
    QgsCoordinateReferenceSystem crs() const;
    bool holdsPolygons() const;
};

/// The usable points, in the layer's own coordinates; with `within`, only those in it. Each part of a multipoint
/// takes its feature's count. What is skipped is counted in one warning.
PointPattern readPoints(const VectorInput &input, const QString &countField, const QgsRectangle &within,
                        const Progress &progress);

struct PolygonFeatures {
    /// Flat and with straight edges, but not yet repaired. Null for a feature without a polygon.
    std::vector<QgsGeometry> shapes;
    /// As they were read, if they were asked for.
    std::vector<QgsFeature> features;
};

PolygonFeatures readPolygons(const VectorInput &input, bool keepFeatures, const Progress &progress);

/// Finds the field, or refuses with the layer's fields.
int fieldIndex(const VectorInput &input, const QString &name);

/// NaN for a null. Refuses a value that is negative, no number, or could be read in two ways.
double countOf(const QgsFeature &feature, int field);

Footprint footprintOf(const VectorInput &input, const PointPattern &points);
Footprint footprintOf(const VectorInput &input, const std::vector<QgsGeometry> &shapes);

} // namespace ppkrige
