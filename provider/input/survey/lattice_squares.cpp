#include "lattice_squares.h"

#include "../../messages.h"
#include "core/correlation/fit.h"
#include "core/survey/places.h"

#include <qgsunittypes.h>

#include <cmath>

namespace ppkrige {

std::optional<Survey> latticeSquares(SurveyData &data, const Progress &progress)
{
    // Squares whose weights sum to next to nothing could not be fitted.
    if (!data.rounding || data.survey.count() < std::min(data.survey.countToFit(), fewestPointsToFit))
        return {};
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
    PointPattern corners{{rounding.origin},
                         {{rounding.origin.x + rounding.step.x, rounding.origin.y}},
                         {{rounding.origin.x, rounding.origin.y + rounding.step.y}}};
    toPlane(corners);
    const double halfSquare = std::abs(signedArea({corners.begin(), corners.end()}));
    const Window &window = data.survey.window;
    if (window.area() < halfSquare * static_cast<double>(window.rings().size()) && countedAtCentres(data.survey))
        return {};
    std::optional<Survey> squares = countedInSquares(data.survey, rounding, {toPlane, fromPlane}, progress);
    if (squares)
        progress.warn(
            say("The points lie on a lattice of {} by {} {}, so their positions look rounded. They are taken as "
                "counts in the {} squares centred on it, anywhere in which they may have been. If they mark a "
                R"(corner of their square, move them to its centre with "Translate".)",
                rounding.step.x, rounding.step.y,
                isKnown(crs) && metresIn(crs) != 1 ? QgsUnitTypes::toString(crs.mapUnits()) : tr("m"),
                squares->plots.size()));
    return squares;
}

} // namespace ppkrige
