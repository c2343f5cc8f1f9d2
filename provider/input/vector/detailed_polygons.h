#pragma once

#include <qgsgeometry.h>
#include <qgsgeometryengine.h>

#include <memory>
#include <vector>

namespace ppkrige {

/// Tells where small polygons lie to detailed ones. That takes far less than an overlay, and makes most needless.
class DetailedPolygons {
public:
    enum class Place { Apart, Within, Unsettled };

    /// They must be valid, and outlive this.
    explicit DetailedPolygons(const std::vector<QgsGeometry> &polygons)
        : m_polygons(polygons), m_engines(polygons.size())
    {
    }

    Place placeOf(const QgsGeometry &small, std::size_t number);

private:
    const std::vector<QgsGeometry> &m_polygons;
    std::vector<std::unique_ptr<QgsGeometryEngine>> m_engines;
};

} // namespace ppkrige
