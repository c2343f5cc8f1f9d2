#pragma once

#include "../input/vector/vector_input.h"
#include "run.h"

namespace ppkrige {

/// The user's zones or districts, which come back with their own fields and some of ours.
class ZoneLayer {
public:
    /// Refuses a layer without any.
    ZoneLayer(VectorInput input, const Progress &progress);

    const std::vector<QgsFeature> &features() const { return m_read.features; }
    Footprint footprint() const { return footprintOf(m_input, m_read.shapes); }
    /// Repaired, and null for a feature without a polygon.
    std::vector<QgsGeometry> shapesIn(const Plane &plane, const Progress &progress) const;
    /// From the first field of text that tells them apart, and one called "name" or so before others. Else numbers.
    QStringList names() const;

    void expect(Run &run, const char *output, const Plane &plane, const QStringList &ourFields) const;
    /// `valuesOf` gives those of our fields for the feature of that number.
    void write(Run &run, const char *output, const std::function<std::vector<double>(Index)> &valuesOf,
               const QByteArray &style, const Progress &progress) const;

private:
    VectorInput m_input;
    PolygonFeatures m_read;
};

} // namespace ppkrige
