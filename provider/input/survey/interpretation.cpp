#include "survey_reader.h"

#include "../../messages.h"

#include <qgsunittypes.h>

#include <cmath>

namespace ppkrige {

Observed interpret(SurveyData &data, const Progress &progress) { return interpret(data.survey, data, progress); }

Observed interpret(const Survey &survey, SurveyData &data, const Progress &progress)
{
    if (!data.rounding)
        return Observed(survey, progress);
    Rounding &rounding = *data.rounding;
    const QgsCoordinateReferenceSystem crs = data.plane.assumed(data.inputCrs);
    const double metres = data.plane.metresPerUnit();
    const bool reprojects = data.plane.reprojects(crs);
    const Route route = data.plane.routeFrom(crs);
    const auto toPlane = [&](PointPattern &points) {
        for (Point &point : points) {
            const Point moved = reprojects ? route.forward(point) : point;
            point = {moved.x * metres, moved.y * metres};
        }
    };
    const auto fromPlane = [&](PointPattern &points) {
        for (Point &point : points) {
            point = {point.x / metres, point.y / metres};
            point = reprojects ? route.back(point) : point;
            // Longitudes run on across the antimeridian.
            if (crs.isGeographic())
                point.x = rounding.origin.x + std::remainder(point.x - rounding.origin.x, 360);
        }
    };
    Observed observed(survey, rounding, {toPlane, fromPlane}, progress);
    if (!observed.inSquares())
        data.rounding.reset();
    else
        progress.warn(
            say("The points lie on a lattice of {} by {} {}, so their positions look rounded. They are taken as "
                "counts in the {} squares centred on it, anywhere in which they may have been. If they mark a "
                R"(corner of their square, move them to its centre with "Translate".)",
                rounding.step.x, rounding.step.y,
                isKnown(crs) && metresIn(crs) != 1 ? QgsUnitTypes::toString(crs.mapUnits()) : tr("m"),
                observed.survey().plots.size()));
    return observed;
}

} // namespace ppkrige
