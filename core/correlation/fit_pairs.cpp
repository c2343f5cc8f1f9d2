#include "fit_pairs.h"

#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/places.h"
#include "../tuning.h"
#include "plot_moments.h"

#include <cmath>
#include <optional>

namespace ppkrige {
namespace {

PairFit fitAsItIs(const Survey &survey, const PairFitting &fitting, const Progress &progress)
{
    const PairCounter counter(survey, fitting.maxDistance, fitting.weight, progress.part(0, 0.3));
    PairFit fit{counter.betweenPlaces(progress.part(0.3, 1)), {}};
    fit.estimate.peakExposure *= fitting.headroom;
    Clustering &clustering = fit.clustering = fitClustering(fit.estimate, fitting.family, progress);
    if (!fit.estimate.ofPlots)
        return fit;
    clustering = refineOnPlots(clustering, momentsOf(survey.plots, fitting.weight, progress), progress);
    // This much comes by chance from counts of single points.
    if (fit.estimate.wholeCounts &&
        clustering.dispersion < 1 + std::min(tuning::chanceDispersion, 3 * std::sqrt(2 / fit.estimate.places)))
        clustering.dispersion = 1;
    return fit;
}

// The surveys below have one point at each place.

/// With each place's count, and each plot's count over its exposure, held to `cap`.
Survey capped(Survey survey, double cap)
{

    for (CountedPoint &place : survey.points)
        place.count = std::min(place.count, cap);
    for (Plot &plot : survey.plots)
        plot.count = std::min(plot.count, cap * plot.exposure());
    return survey;
}

/// The size of the third largest place or plot, as capped() takes it, if the two above it outweigh much of the rest.
std::optional<double> capOfOutliers(const Survey &survey)
{
    std::vector<std::pair<double, double>> sizes;
    for (const CountedPoint &place : survey.points)
        sizes.emplace_back(place.count, 1);
    for (const Plot &plot : survey.plots)
        if (const double exposure = plot.exposure(); plot.count > 0 && exposure > 0)
            sizes.emplace_back(plot.count / exposure, exposure);
    if (static_cast<double>(sizes.size()) < fewestPointsToFit)
        return {};
    std::partial_sort(sizes.begin(), sizes.begin() + 3, sizes.end(), std::greater<>());
    const double cap = sizes[2].first;
    double all = 0;
    double beyond = 0;
    for (const auto &[size, exposure] : sizes) {
        all += exposure * square(size);
        beyond += exposure * std::max(0.0, square(size) - square(cap));
    }
    return beyond > tuning::outlierShare * all ? std::optional(cap) : std::nullopt;
}

/// Two large groups that happen to be close look like a tight cluster, and one can drown the pairs of all the rest.
/// So the model gives way to that of the survey without their excess, unless that bears it out.
void resistOutliers(PairFit &fit, const Survey &survey, const PairFitting &fitting, const Progress &progress)
{
    const std::optional<double> cap = capOfOutliers(survey);
    const Survey calmer = cap ? capped(survey, *cap) : Survey();
    if (calmer.countToFit() < fewestPointsToFit)
        return;
    const PairFit other = fitAsItIs(calmer, fitting, progress);
    const Model &model = *fit.clustering.model;
    const Model &rival = *other.clustering.model;
    if (model.flat() ? rival.flat() : rival.detail() < 2 * model.detail())
        return;
    fit.clustering = other.clustering;
    const double excess = sumOf(fit.estimate.lags, &Lag::squares) - sumOf(other.estimate.lags, &Lag::squares);
    fit.clustering.dispersion = fit.estimate.ofPlots
                                    ? (other.clustering.dispersion * other.estimate.count + excess) / fit.estimate.count
                                    : fit.estimate.dispersion;
}

/// Groups of very unequal size are worth few points, and their places alone may still show the pattern.
void tryPlaces(PairFit &fit, Survey places, const PairFitting &fitting, const Progress &progress)
{
    const PairCorrelation &estimate = fit.estimate;
    if (estimate.places < fewestPointsToFit ||
        estimate.dispersion < tuning::unequalGroups * estimate.count / estimate.places)
        return;

    for (CountedPoint &place : places.points)
        place.count = 1;
    if (const ModelPtr model = fitAsItIs(places, fitting, progress).clustering.model; !model->flat())
        fit.clustering.model = model;
}

/// Pairs within a plot are z(z - 1), which means nothing for amounts under one. So those are fitted in a smaller unit.
double factorToFit(const Survey &survey)
{
    constexpr double usualAmount = 100;
    const double mean = survey.count() / static_cast<double>(survey.finds());
    return mean > 0 && mean < 1 && !survey.plots.empty() ? usualAmount / mean : 1;
}

PairFit fitInItsUnit(const Observed &observed, const PairFitting &fitting, const Progress &progress)
{
    if (!observed.inPlots() && !observed.isLocated())
        progress.inform(
            text("Each part of the surveyed area has all its points at one place, so the model is fitted to "
                 "them as counts in plots."));
    const Survey &survey = observed.units();
    PairFit fit = fitAsItIs(survey, fitting, progress);
    if (mayRepel(fitting.family) || (!fit.estimate.ofPlots && fit.estimate.dispersion == 1))
        return fit;
    Survey byPlace = survey;
    if (observed.isLocated())
        byPlace.points = observed.places();
    resistOutliers(fit, byPlace, fitting, progress.silent());
    if (!fit.estimate.ofPlots && fit.clustering.model->flat())
        tryPlaces(fit, std::move(byPlace), fitting, progress.silent());
    if (!fit.estimate.ofPlots && standForTheirSurroundings(observed.places()))
        progress.warn(
            text("The points are at only {} places, and large numbers lie beside large ones. If each place stands "
                 "for the ground around it, as a village or an atlas square in another CRS does, the map is too "
                 R"(flat. Give that ground as plots to "Density map from counts"; "Voronoi polygons" can draw it.)",
                 fit.estimate.places));
    return fit;
}

} // namespace

PairFit fitPairs(const Observed &observed, const PairFitting &fitting, const Progress &progress)
{
    const double factor = factorToFit(observed.survey());
    if (factor == 1)
        return fitInItsUnit(observed, fitting, progress);
    Survey scaled = observed.survey();
    for (Plot &plot : scaled.plots)
        plot.count *= factor;
    PairFit fit = fitInItsUnit(Observed(scaled, progress), fitting, progress);
    fit.clustering.dispersion /= factor;
    return fit;
}

} // namespace ppkrige
