#include "survey_parts.h"

#include "../../messages.h"
#include "core/observations/survey_checks.h"
#include "core/survey/locator.h"
#include "core/survey/places.h"

#include <cmath>

namespace ppkrige {

void warnIfFarTooLarge(const Survey &survey, const VectorInput &window, const Progress &progress)
{
    if (hasFarTooLargeAWindow(survey))
        progress.warn(say("The surveyed area, {}, is {} km², far larger than the {} km² that the points span. All the "
                          "rest is taken as searched and empty. If it was not, give only the ground that was searched.",
                          window.label, survey.window.area() / 1e6, boundsOf(survey.points).area() / 1e6));
}

void warnOfCrowdedSpots(const PointPattern &places, const Survey &survey, const Footprint &found, const Plane &plane,
                        const Progress &progress)
{
    const PointPattern suspects = suspiciousPlaces(places);
    if (suspects.empty())
        return;
    PointPattern inPlane = suspects;
    plane.project(inPlane, found.crs, progress);
    const Locator locator(survey.window);
    QStringList spots;
    double held = 0;
    for (std::size_t k = 0; k < suspects.size(); ++k) {
        const CountedPoint &place = suspects[k];
        if (std::isnan(inPlane[k].x) || !locator.contains(inPlane[k]))
            continue;
        held += place.count;
        spots << tr("{} at ({}, {})", place.count, QString::number(place.x, 'g', 9), QString::number(place.y, 'g', 9));
    }
    if (!spots.isEmpty())
        progress.warn(say(
            "{} % of the points of {} are piled up, far more than anywhere else: {}. They are taken as "
            "one group at each spot, which raises a density far beyond it. If a spot stands for an unknown or "
            "roughly known place, as a geocoder's fallback does, remove its points.",
            std::round(100 * held / survey.count()), found.layer,
            spots.mid(0, 5).join(", ") + (spots.size() > 5 ? tr(" and {} more spots", spots.size() - 5) : QString())));
}

} // namespace ppkrige
