#pragma once

#include "core/survey/geometry.h"

#include <qgscoordinatetransform.h>

namespace ppkrige {

/// The way from one CRS to another, for vectors and rasters alike.
class Route {
public:
    /// A project sets datum transformations between pairs of CRSs, and none to a plane that we made up. So the way
    /// goes through those of the `stops`, in their order, that the project has set one to.
    Route(const QgsCoordinateReferenceSystem &from, const QgsCoordinateReferenceSystem &to,
          const std::vector<QgsCoordinateReferenceSystem> &stops, const QgsCoordinateTransformContext &context);

    /// NaN where they fail.
    Point forward(Point point) const;
    Point back(Point point) const;
    /// Throws QgsCsException where it fails.
    QgsRectangle back(QgsRectangle box) const;

private:
    std::vector<QgsCoordinateTransform> m_legs;
};

/// NaN where it fails.
Point transformed(const QgsCoordinateTransform &transform, const Point &point,
                  Qgis::TransformDirection direction = Qgis::TransformDirection::Forward);

} // namespace ppkrige
