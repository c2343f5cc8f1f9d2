#include "stages.h"

#include "../correlation/fit.h"
#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/places.h"
#include "first_order.h"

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
        throw InputError(
            text(R"(The "dispersion" of the given {model} is {}, and for these counts it must be {}. It is )"
                 "1 for single points. Correct it, or fit a model to these data.",
                 dispersion, dispersion < least ? text("at least {}", least) : text("at most {}", most)));
}

void requirePlausibleClusters(const Survey &survey, const SurveyModel &given)
{
    const double density = survey.count() / survey.window.area();
    const double size = Prior{given.model, given.covariance, density, given.dispersion}.clusterSize();
    if (size > std::max(10 * largestCluster, 100 * survey.count() / given.dispersion))
        throw InputError(
            text("The given {model} would put {} points in one cluster, and {} were found in all. Check its "
                 R"("parameters", whose lengths are in metres, or fit a model to these data.)",
                 size * given.dispersion, survey.count()));
}

/// As when a model that was saved without a dispersion meets groups.
void warnOfOtherGroups(const Observed &observed, const SurveyModel &given, const Progress &progress)
{
    const double dispersion = dispersionOf(observed.places());
    // A tile's own points may well differ from the whole survey's. Places that rounding merged are no groups.
    const double tolerated = given.intensityKnown && given.dispersion != 1 ? infinity : 1.5;
    const bool isRough = dispersion > tolerated * given.dispersion && observed.placesAreGroups();
    if (isRough || given.dispersion > tolerated * dispersion)
        progress.warn(
            text("The points are as noisy as groups of {} (their dispersion), but the given model is for groups of {}. "
                 "So the map is too {}. Fit a model to these data.",
                 dispersion, given.dispersion,
                 isRough ? text("rough, and its errors too small") : text("smooth, and its errors too large")));
}

/// For a tile's points, which cannot tell the mean size, but can show that it is far off.
void warnOfOtherSizes(const Observed &observed, const GroupSizes &groups, const Progress &progress)
{
    constexpr double fewestPlaces = 30;
    const auto places = static_cast<double>(observed.places().size());
    const double size = observed.survey().count() / places;
    if (groups.field.terms.empty() && places >= fewestPlaces && std::abs(std::log(size / groups.mean)) > std::log(1.5))
        progress.warn(text("The places near this tile hold {} each on average, but the map takes the given model's {}. "
                           "If that is of other data, save a model from a map of all of these.",
                           size, groups.mean));
}

/// Its noise would be wrong by as much as the unit is.
void requirePlausibleUnit(const Survey &survey, const SampleNoise &noise)
{
    const double least = leastPositive(survey.plots, &Plot::count, infinity);
    const double ratio =
        (noise.ofCounts() ? least : survey.count() / static_cast<double>(survey.plots.size())) / noise.unit;
    const bool ofIndividuals = noise.ofCounts() && noise.unit == 1;
    if (ratio < (noise.ofCounts() ? 0.5 : 1 / mostMeanRatio) || (ratio > mostMeanRatio && !ofIndividuals))
        throw InputError(text("The given {model} is for samples whose values are about {} times these. Give the values "
                              "and their areas in the units that it was fitted to, or fit a model to these data.",
                              toText(1 / ratio, 2)));
}

void checkGivenModel(const Observed &observed, const SurveyModel &given, bool partial, const Progress &progress)
{
    if (observed.survey().count() <= 0)
        return;
    if (given.latent && given.latent->samples) {
        // The linear model plays no part, and a tile may hold only poor ground.
        if (!partial && !observed.isLocated())
            requirePlausibleUnit(observed.units(), *given.latent->samples);
        return;
    }
    requirePlausibleDispersion(observed.survey(), observed.places(), given.dispersion, partial);
    requirePlausibleClusters(observed.survey(), given);
    const bool takesGroupsApart = given.varyingField() && given.varyingField()->groups;
    if (!given.model->flat() && !observed.places().empty() && !takesGroupsApart)
        warnOfOtherGroups(observed, given, progress);
}

/// A saved model may meet other data than its own.
LatentModel adaptedTo(const Observed &seen, LatentModel latent)
{
    latent.districts = latent.samples ? seen.districtWeights() : DistrictWeights();
    if (latent.groups && !latent.flat() && !seen.places().empty()) {
        latent.groups->mean = seen.survey().count() / static_cast<double>(seen.places().size());
        latent.groups->least = std::min(latent.groups->least, latent.groups->mean);
    }
    return latent;
}

} // namespace

SurveyModel applyModel(SavedModel saved, const Observed &observed, const ModelRequest &request,
                       const Progress &progress)
{
    const Survey &survey = observed.survey();
    if (!request.logGaussian)
        saved.latent.reset();
    if (saved.latent && observed.inPlots()) {
        saved.latent->groups.reset();
        if (!saved.latent->samples)
            saved.latent->unresolved = {0, 1};
    }
    SurveyModel given{saved.model,
                      saved.trend,
                      request.covariance,
                      request.intensity.value_or(0),
                      request.intensity.has_value(),
                      {},
                      {},
                      request.level,
                      saved.dispersion,
                      {0, 1},
                      saved.latent};
    checkGivenModel(observed, given, request.partial, progress);

    const bool fitsTrend = needsTrendFitted(survey, saved.trend);
    if (request.partial && request.intensity && !fitsTrend) {
        if (!survey.effort)
            requirePlausibleMean(given, survey.count(), survey.searchedArea(), true, progress);
        if (saved.latent && saved.latent->groups && !saved.latent->flat())
            warnOfOtherSizes(observed, *saved.latent->groups, progress);
        return given;
    }

    FirstOrder first(survey, saved.trend, request, progress);
    if (request.intensity)
        requirePlausibleMean(given, first.count, first.exposure, request.partial, progress);
    given.intensity = request.intensity.value_or(first.count / first.exposure);
    given.trend = first.trendUnder(*saved.model, saved.dispersion, progress);
    given.weight = std::move(first.weight);
    if (saved.latent) {
        LatentModel &latent = given.latent.emplace(adaptedTo(observed.within(given.weight), *saved.latent));
        latent.unresolved = unresolvedTerm(latent, *given.correlation(), survey);
    }
    return given;
}

void requirePlausibleMean(const SurveyModel &given, double count, double exposure, bool partial,
                          const Progress &progress)
{
    // Without clustering the map is just the mean that was asked for, as when tiles are laid out.
    if (given.model && given.correlation()->flat())
        return;
    if (given.level && *given.level > mostMeanRatio * given.intensity)
        throw InputError(text("{level} is {} times {intensity}, and may be {} times at most. Give both per the "
                              "area of {one square metre}.",
                              *given.level / given.intensity, mostMeanRatio));
    // Ten groups more or less can be chance.
    const double slack = 10 * (given.latent && given.latent->samples ? given.latent->samples->unit : given.dispersion);
    const double expected = given.intensity * exposure;
    const bool isTooHigh = expected > mostMeanRatio * (count + slack);
    const bool isTooLow = count > std::max(mostMeanRatio * expected, slack);
    if (partial ? isTooHigh && given.prior().clusterSize() > largestCluster : isTooHigh || isTooLow)
        throw InputError(
            text("{intensity} would put {} points on the surveyed ground, and {} were found. It must be "
                 "within {} times of that, and per the area of {one square metre}. Check its unit, or leave it out "
                 "to have the mean estimated.",
                 expected, count, mostMeanRatio));
    if (isTooLow && count > square(mostMeanRatio) * expected)
        progress.warn(
            text("{intensity} would put {} points near this tile, and {} were found. Check that it is per the "
                 "area of {one square metre}.",
                 expected, count));
}

} // namespace ppkrige
