#include "given_model.h"

#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/places.h"

#include <cmath>

namespace ppkrige {
namespace {

/// Half the smallest step between two units of area, which is a hundred.
constexpr double mostMeanRatio = 50;
/// Beyond so many groups in a cluster, the solver takes minutes.
constexpr double largestCluster = 1e6;

void requirePlausibleDispersion(const Survey &survey, const PointPattern &places, double dispersion, bool partial)
{
    double smallest = 1;
    double largest = 1;
    bool hasAmounts = false;
    const auto note = [&](double count) {
        smallest = count > 0 ? std::min(smallest, count) : smallest;
        largest = std::max(largest, count);
    };
    for (const CountedPoint &place : places)
        note(place.count);
    for (const Plot &plot : survey.plots) {
        note(plot.count);
        hasAmounts = hasAmounts || plot.count != std::round(plot.count);
    }
    // Amounts in plots can be all but free of noise, and a tile can lack the large groups.
    const double least = (hasAmounts ? 1e-7 : 1e-3) * smallest;
    const double most = partial ? infinity : 1e3 * largest;
    if (dispersion < least || dispersion > most)
        throw InputError(text(R"(The "dispersion" of the given MODEL is {}, and for these counts it must be {}. It is )"
                              "1 for single points. Correct it, or fit a model to these data.",
                              dispersion, dispersion < least ? text("at least {}", least) : text("at most {}", most)));
}

void requirePlausibleClusters(const Survey &survey, const SurveyModel &given)
{
    const double density = survey.count() / survey.window.area();
    const double size = Prior{given.model, given.covariance, density, given.dispersion}.clusterSize();
    if (size > std::max(10 * largestCluster, 100 * survey.count() / given.dispersion))
        throw InputError(text("The given MODEL would put {} points in one cluster, and {} were found in all. Check its "
                              R"("parameters", whose lengths are in metres, or fit a model to these data.)",
                              size * given.dispersion, survey.count()));
}

/// As when a model that was saved without a dispersion meets groups.
void warnOfOtherGroups(const Survey &survey, const PointPattern &places, const SurveyModel &given,
                       const Progress &progress)
{
    const double dispersion = dispersionOf(places);
    // A tile's own points may well differ from the whole survey's. Places that rounding merged are no groups.
    const double tolerated = given.intensityKnown && given.dispersion != 1 ? infinity : 1.5;
    const bool isRough =
        dispersion > tolerated * given.dispersion && !evenlySpaced(places) && !countedAtCentres(survey);
    if (isRough || given.dispersion > tolerated * dispersion)
        progress.warn(
            text("The points are as noisy as groups of {} (their dispersion), but the given model is for groups of {}. "
                 "So the map is too {}. Fit a model to these data.",
                 dispersion, given.dispersion,
                 isRough ? text("rough, and its errors too small") : text("smooth, and its errors too large")));
}

} // namespace

void checkGivenModel(const Survey &survey, const SurveyModel &given, bool partial, const Progress &progress)
{
    if (survey.count() <= 0)
        return;
    const PointPattern places = placesOf(survey.points, progress);
    requirePlausibleDispersion(survey, places, given.dispersion, partial);
    requirePlausibleClusters(survey, given);
    const bool takesGroupsApart = given.varyingField() && given.varyingField()->groups;
    if (!given.model->flat() && !places.empty() && !takesGroupsApart)
        warnOfOtherGroups(survey, places, given, progress);
}

void requirePlausibleMean(const SurveyModel &given, double count, double exposure, bool partial,
                          const Progress &progress)
{
    // Without clustering the map is just the mean that was asked for, as when tiles are laid out.
    if (given.model && given.model->flat())
        return;
    if (given.level && *given.level > mostMeanRatio * given.intensity)
        throw InputError(text("MEAN_INTENSITY is {} times INTENSITY, and may be {} times at most. Give both per the "
                              "area of AREA_UNIT.",
                              *given.level / given.intensity, mostMeanRatio));
    // Ten groups more or less can be chance.
    const double slack = 10 * given.dispersion;
    const double expected = given.intensity * exposure;
    const bool isTooHigh = expected > mostMeanRatio * (count + slack);
    const bool isTooLow = count > std::max(mostMeanRatio * expected, slack);
    if (partial ? isTooHigh && given.prior().clusterSize() > largestCluster : isTooHigh || isTooLow)
        throw InputError(text("INTENSITY would put {} points on the surveyed ground, and {} were found. It must be "
                              "within {} times of that, and per the area of AREA_UNIT. Check its unit, or leave it out "
                              "to have the mean estimated.",
                              expected, count, mostMeanRatio));
    if (isTooLow && count > square(mostMeanRatio) * expected)
        progress.warn(text("INTENSITY would put {} points near this tile, and {} were found. Check that it is per the "
                           "area of AREA_UNIT.",
                           expected, count));
}

} // namespace ppkrige
