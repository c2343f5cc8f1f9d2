#include "route.h"

#include <qgsexception.h>

#include <cmath>

namespace ppkrige {

Route::Route(const QgsCoordinateReferenceSystem &from, const QgsCoordinateReferenceSystem &to,
             const std::vector<QgsCoordinateReferenceSystem> &stops, const QgsCoordinateTransformContext &context)
{
    QgsCoordinateReferenceSystem here = from;
    for (const QgsCoordinateReferenceSystem &stop : stops)
        if (here != to && here != stop && !context.hasTransform(here, to) && context.hasTransform(here, stop)) {
            m_legs.emplace_back(here, stop, context);
            here = stop;
        }
    if (here != to)
        m_legs.emplace_back(here, to, context);
}

Point Route::forward(Point point) const
{
    for (const QgsCoordinateTransform &leg : m_legs)
        point = transformed(leg, point);
    return point;
}

Point Route::back(Point point) const
{
    for (auto leg = m_legs.rbegin(); leg != m_legs.rend(); ++leg)
        point = transformed(*leg, point, Qgis::TransformDirection::Reverse);
    return point;
}

QgsRectangle Route::back(QgsRectangle box) const
{
    for (auto leg = m_legs.rbegin(); leg != m_legs.rend(); ++leg)
        box = leg->transformBoundingBox(box, Qgis::TransformDirection::Reverse);
    return box;
}

Point transformed(const QgsCoordinateTransform &transform, const Point &point, Qgis::TransformDirection direction)
{
    try {
        const QgsPointXY result = transform.transform(point.x, point.y, direction);
        if (std::isfinite(result.x() + result.y()))
            return {result.x(), result.y()};
    } catch (const QgsCsException &) {
        return {noData, noData};
    }
    return {noData, noData};
}

} // namespace ppkrige
