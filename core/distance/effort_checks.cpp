#include "checks.h"

#include "../observations/uneven_effort.h"
#include "../support/errors.h"
#include "../support/quantile.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/edges.h"

#include <map>

// The thresholds are judgements. tests/core/distance_doubts_test.cpp has surveys that must and must not meet them.

namespace ppkrige {
void accountForWobble(const Transects &logged, const Transects &steady, const std::vector<double> &offsets,
                      const DistanceOptions &options, const Progress &progress)
{
    if (steady.length() >= 0.99 * logged.length())
        return;
    progress.inform(text("The lines wobble as a GPS track does. Without that they are {} km long, and not {}.",
                         steady.length() / 1000, logged.length() / 1000));
    if (!options.measure)
        return;
    std::vector<double> strays;
    for (const Transect &track : logged.all())
        for (std::size_t k = 0; k < track.path.size(); k += track.path.size() / 200 + 1)
            strays.push_back(steady.distanceTo(track.path[k]));
    if (const double stray = quantileOf(strays, 0.9); stray > 0.75 * quantileOf(offsets, 0.5))
        progress.warn(
            text("The tracks wobble by up to {} m, and half the measured distances are under {} m. So they are "
                 "too rough for a detection function. Give those that were recorded as {recorded distances}.",
                 stray, quantileOf(offsets, 0.5)));
}

void requireVisitsApartFromSightings(const std::vector<Sighting> &sightings, const Transects &transects)
{
    std::map<Index, double> seen;
    for (const Sighting &sighting : sightings)
        ++seen[transects.nearestEdge(sighting).transect];
    Index several = 0;
    Index alike = 0;
    for (const auto &[transect, count] : seen) {
        several += count > 1 ? 1 : 0;
        alike += count > 1 && count == transects.all()[transect].visits ? 1 : 0;
    }
    const auto isAsOftenAsFirst = [&](const Transect &one) { return one.visits == transects.all().front().visits; };
    if (alike >= 5 && 10 * alike > 9 * several && !allOf(transects.all(), isAsOftenAsFirst))
        throw InputError(
            text(R"({transects} repeats each transect once for each sighting, and every repeat would count as a )"
                 R"(visit. Run "Delete duplicate geometries" on it, and give any true visits as {visits}.)"));
}

void warnIfOneSided(const std::vector<Sighting> &sightings, const Transects &transects, const Progress &progress)
{
    double left = 0;
    double right = 0;
    for (const Sighting &sighting : sightings) {
        const Transects::Edge edge = transects.nearestEdge(sighting);
        const Transect &line = transects.all()[edge.transect];
        // Repeats may have gone either way, and a fraction allows for it already.
        if (line.path.size() == 1 || line.visits != 1 || edge.distance < 0.01)
            continue;
        ++(sideOfEdge(sighting, line.path[edge.vertex], line.path[edge.vertex + 1]) > 0 ? left : right);
    }
    if (left + right >= 30 && std::max(left, right) > 0.95 * (left + right))
        progress.warn(
            text("{} of {} sightings lie on one side of their line. If only that side was searched, the total "
                 "is half what it should be: give 0.5 as {visits}.",
                 std::max(left, right), left + right));
}

void warnOfUnevenEffort(const DistanceSurvey &survey, const Window &region, const Progress &progress)
{
    const std::vector<Covariate> &covariates = survey.groups.covariates;
    if (anyOf(covariates, [](const Covariate &one) { return !one.layout.empty(); }))
        return;
    // Classes may be the strata, which serves the map, but the conventional estimate knows nothing of them.
    const bool hasClasses = anyOf(covariates, [](const Covariate &one) { return one.categorical; });
    if (const std::optional<double> bias = biasOfEffort(survey.groups, survey.sampleOfEach, region, progress))
        progress.warn(text("The effort is uneven, and most of it lies where the density is {}. So the conventional "
                           "estimate is far too {}{}. If the survey had strata, give their polygons as {strata}.",
                           *bias > 1 ? text("high") : text("low"), *bias > 1 ? text("high") : text("low"),
                           hasClasses ? "" : text(", and the map's total can lean that way")));
}

} // namespace ppkrige
