#pragma once

#include "../../framework/run.h"
#include "../../input/vector/vector_input.h"

namespace ppkrige {

/// The user's zones, which come back with their own fields and those of their totals.
class ZoneLayer {
public:
    /// Refuses a layer without any.
    ZoneLayer(VectorInput input, const Progress &progress);

    Footprint footprint() const { return footprintOf(m_input, m_read.shapes); }
    /// Repaired, and null for a feature without a polygon.
    std::vector<QgsGeometry> shapesIn(const Plane &plane, const Progress &progress) const;
    /// From the first field of text that tells them apart, and one called "name" or so before others. Else numbers.
    QStringList names() const;

    void expect(Run &run, const char *output, const Plane &plane) const;
    void write(Run &run, const char *output, const ZoneTable &table, const AreaUnit &unit,
               const Progress &progress) const;

private:
    VectorInput m_input;
    PolygonFeatures m_read;
};

} // namespace ppkrige
