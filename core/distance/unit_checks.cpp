#include "checks.h"

#include "../support/errors.h"
#include "../support/quantile.h"
#include "../support/text.h"
#include "paths.h"

#include <cmath>
#include <set>

// The thresholds are judgements. tests/core/distance_doubts_test.cpp has surveys that must and must not meet them.

namespace ppkrige {
namespace {

std::string unitWith(double perMetre)
{
    for (const auto &[name, size] : {std::pair{text("feet"), 0.3048},
                                     {text("kilometres"), 1000.0},
                                     {text("centimetres"), 0.01},
                                     {text("millimetres"), 0.001},
                                     {text("nautical miles"), 1852.0}})
        if (std::abs(std::log(perMetre * size)) < 0.12)
            return name;
    return text("another unit");
}

/// How many transects other than its own a strip of this width would take in, around the usual sighting.
double neighboursCovered(const std::vector<Sighting> &sightings, const Transects &transects, double truncation)
{
    std::vector<double> counts;
    for (std::size_t k = 0; k < sightings.size(); k += sightings.size() / 50 + 1) {
        const auto within = [&](double reach) {
            std::set<Index> near;
            for (const Transects::Edge &edge : transects.edgesWithin(reach, sightings[k]))
                if (const std::vector<Point> &path = transects.all()[edge.transect].path;
                    path.size() == 1 ||
                    std::abs(shareAlong(sightings[k], path[edge.vertex], path[edge.vertex + 1]) - 0.5) <= 0.5)
                    near.insert(edge.transect);
            return static_cast<double>(near.size());
        };
        counts.push_back(within(truncation) - within(truncation / 3));
    }
    return quantileOf(counts, 0.5);
}

/// A truncation that was given shows that the user has seen the distances.
void raise(const std::string &doubt, const DistanceOptions &options, const Progress &progress)
{
    if (options.truncation <= 0)
        throw InputError(text("{} If they are right, give a {truncation}.", doubt));
    progress.warn(doubt);
}

} // namespace

bool compareWithPlaces(const std::vector<Sighting> &sightings, const std::vector<double> &offsets,
                       const Progress &progress)
{
    std::vector<double> ratios;
    std::vector<double> distances;
    for (std::size_t k = 0; k < sightings.size(); ++k)
        if (sightings[k].distance > 0 && offsets[k] > 0) {
            ratios.push_back(sightings[k].distance / offsets[k]);
            distances.push_back(sightings[k].distance);
        }
    if (ratios.size() < 10)
        return false;
    // At true places the ratios agree far better than the distances do. Around a line with GPS errors they agree less.
    const auto spreadOf = [](const std::vector<double> &values) {
        return std::log(quantileOf(values, 0.8) / quantileOf(values, 0.2));
    };
    const double chance = 2 / std::sqrt(static_cast<double>(ratios.size()));
    if (!(spreadOf(ratios) < std::max(0.15, 0.8 - chance) * spreadOf(distances)))
        return false;
    const double ratio = quantileOf(ratios, 0.5);
    if (ratio > 2.5 || ratio < 0.4)
        throw InputError(
            text("The distances in {recorded distances} are {} times those from the sightings to their transects, "
                 "so they are evidently in {}. Convert them to metres, or leave the field out to have them measured.",
                 ratio, unitWith(ratio)));
    if (std::abs(std::log(ratio)) > 0.15 + chance * spreadOf(ratios))
        progress.warn(
            text("The distances in {recorded distances} are {} times those from the sightings to their transects. "
                 "They must be in metres, and at right angles to a line, not from the observer. Leave the field "
                 "out to have them measured.",
                 ratio));
    return true;
}

void requireNearTransects(const std::vector<double> &offsets, double furthest, bool byTruncation)
{
    if (const double usual = quantileOf(offsets, 0.5); usual > furthest)
        throw InputError(text("Most sightings lie far from every transect: half of them {} m or more. Check that the "
                              "layers belong together, and that each has its true CRS.{}",
                              usual,
                              byTruncation
                                  ? text(" Distances and the {truncation} must be in metres and no other unit, "
                                         "and it must reach most sightings.")
                                  : ""));
}

void compareWithTruncation(const std::vector<double> &distances, const DistanceOptions &options,
                           const Progress &progress)
{
    const double usual = quantileOf(distances, 0.5);
    const double far = quantileOf(distances, 0.95);
    const double truncation = options.truncation;
    if (options.measure && far <= std::max(0.02, truncation / 50))
        throw InputError(
            text("The sightings have no distance to measure: nearly all lie within {} m of their "
                 "transects, as when the observer's place is recorded. Give their distances as {recorded distances}.{}",
                 std::max(far, 0.01),
                 truncation > 0 ? text(" Otherwise the {truncation} is far too long, or in another unit than metres.")
                                : ""));
    if (far <= 0)
        throw InputError(
            text("The sightings have no distance: nearly all in {recorded distances} are zero. Choose another field, "
                 "or leave it out to have them measured."));
    if (truncation <= 0 && options.measure && far > 7 * usual)
        progress.warn(
            text("Half the sightings lie within {} m of a transect, but one in twenty is {} m or more from any. "
                 "Add the transects that are missing, or give a {truncation} that leaves those sightings out.",
                 usual, far));
    if (truncation <= 0)
        return;
    if (far < truncation / 50 || usual > 3 * truncation)
        throw InputError(text("The distances are about {} and the {truncation} is {}, so one of them is evidently in "
                              "another unit. Give both in metres.",
                              usual, truncation));
    if (const double furthest = quantileOf(distances, 1); furthest < truncation / 2.5)
        progress.warn(
            text("The {truncation} of {} m is far beyond the furthest sighting, at {} m. Check that both are in "
                 "metres, or leave it out.",
                 truncation, furthest));
    if (usual > truncation || (!options.measure && quantileOf(distances, 0.6) > truncation))
        progress.warn(text("Much of the data is beyond the {truncation} of {} m: half the distances exceed {} m. Check "
                           "that both are in metres, and not in another unit such as feet.",
                           truncation, usual));
}

void questionStations(const Transects &transects, double truncation, const DistanceOptions &options,
                      const Progress &progress)
{
    const std::vector<Transect> &all = transects.all();
    if (transects.sampler() == Sampler::Lines || all.size() < 30)
        return;
    std::vector<double> steps(all.size() - 1);
    for (std::size_t k = 0; k < steps.size(); ++k)
        steps[k] = distanceBetween(all[k].path.front(), all[k + 1].path.front());
    // Repeated visits to a station make short steps too, and a long one to the next.
    if (const double step = quantileOf(steps, 0.95); step < truncation)
        raise(
            text("The points of {transects} follow one another within {} m, and the distances reach {} m. If the "
                 R"(points are the fixes of a track, join them with "Points to path". If the distances are in another )"
                 "unit, convert them to metres.",
                 step, truncation),
            options, progress);
}

void compareWithTransects(const std::vector<Sighting> &sightings, const Transects &transects, double truncation,
                          const DistanceOptions &options, const Progress &progress)
{
    const double slenderness =
        (transects.sampler() == Sampler::Lines ? transects.length() : 100 * transects.bounds().longerSide()) /
        truncation;
    const bool isNarrow = (truncation < 10 && slenderness > 1e6 && transects.sampler() == Sampler::Lines) ||
                          (truncation < 0.5 && slenderness > 1e4);
    if (isNarrow)
        return raise(text("The distances reach only {} m, in a survey {} km across. {}", truncation,
                          transects.bounds().longerSide() / 1000,
                          options.measure
                              ? text("If the sightings lie where the observer stood, they have no distance to "
                                     "measure: give {recorded distances}.")
                              : text("If they are in another unit, such as kilometres, convert them to metres.")),
                     options, progress);
    const double neighbours = options.measure ? 0 : neighboursCovered(sightings, transects, truncation);
    const std::string doubt = text("The distances reach {} m, which is past the neighbouring transects. If they are in "
                                   "another unit, such as centimetres, convert them to metres.",
                                   truncation);
    if (neighbours >= 4)
        raise(doubt, options, progress);
    else if (neighbours >= 2 && transects.sampler() == Sampler::Lines)
        progress.warn(doubt);
}

} // namespace ppkrige
