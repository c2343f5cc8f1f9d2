#include "detailed_polygons.h"

#include "shapes.h"

namespace ppkrige {

DetailedPolygons::Place DetailedPolygons::placeOf(const QgsGeometry &small, std::size_t number)
{
    // With fewer an overlay is as quick, and with more a cancel would have to wait for the index.
    constexpr int fewestVertices = 50;
    constexpr int mostVertices = 100000;
    const int vertices = m_polygons[number].constGet()->nCoordinates();
    if (vertices < std::max(fewestVertices, 2 * small.constGet()->nCoordinates()) || vertices > mostVertices)
        return Place::Unsettled;
    std::unique_ptr<QgsGeometryEngine> &engine = m_engines[number];
    if (!engine)
        engine = preparedEngineOf(m_polygons[number]);
    QString error;
    if (!engine->intersects(small.constGet(), &error))
        return error.isEmpty() ? Place::Apart : Place::Unsettled;
    return engine->contains(small.constGet()) ? Place::Within : Place::Unsettled;
}

} // namespace ppkrige
