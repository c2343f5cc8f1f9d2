#include "segments.h"

#include "../support/parallel.h"
#include "../support/quantile.h"
#include "../support/ranges.h"
#include "../support/scramble.h"
#include "../support/text.h"

#include <cmath>

namespace ppkrige {
namespace {

using Fate = Attributed::Fate;

/// A distance that is a truncation must not fall outside it by the rounding of its coordinates.
constexpr double rounding = 1e-9;

Fate fateAt(double distance, const Distances &frame)
{
    return distance > (1 + rounding) * frame.truncation       ? Fate::BeyondTruncation
           : distance < (1 - rounding) * frame.leftTruncation ? Fate::WithinLeftTruncation
                                                              : Fate::Counted;
}

template <class Weight> const Pass &drawn(const std::vector<Pass> &passes, double lot, Weight weightOf)
{
    double left = sumOf(passes, [&](const Pass &pass) { return lot * pass.visits * weightOf(pass); });
    for (const Pass &pass : passes)
        if (left -= pass.visits * weightOf(pass); left < 0)
            return pass;
    return passes.front();
}

/// They were seen, so leaving them out would lower the total. As many count as would lie within the truncation.
void thinThoseWithoutDistance(std::vector<Attributed> &attributed)
{
    double known = 0;
    double within = 0;
    for (const Attributed &one : attributed)
        if (one.fate != Fate::Astray && !std::isnan(one.distance)) {
            ++known;
            within += one.fate == Fate::Counted ? 1 : 0;
        }
    double owed = 0.5;
    for (Attributed &one : attributed)
        if (one.fate == Fate::Counted && std::isnan(one.distance)) {
            owed += known > 0 ? within / known : 1;
            one.fate = owed >= 1 ? Fate::Counted : Fate::BeyondTruncation;
            owed -= std::floor(owed);
        }
}

/// The chance that a sighting was made from beyond the truncation is a guess: nothing tells whether such were kept.
void warnOfCloseTransects(const std::vector<std::vector<Pass>> &passes, const DetectionFunction &function,
                          double truncation, const Progress &progress)
{
    double sightings = 0;
    double doubtful = 0;
    for (const std::vector<Pass> &own : passes) {
        double all = 0;
        double beyond = 0;
        for (const Pass &pass : own) {
            all += pass.visits * function.at(pass.distance);
            beyond += pass.distance > truncation ? pass.visits * function.at(pass.distance) : 0;
        }
        sightings += all > 0 ? 1 : 0;
        doubtful += all > 0 ? beyond / all : 0;
    }
    if (doubtful > 0.05 * sightings)
        progress.warn(text("The transects lie so close together that {} % of the sightings may have been made from one "
                           "beyond the truncation, and the total may be off by as much. If the distances were "
                           "recorded, give them as {recorded distances}.",
                           std::round(100 * doubtful / sightings)));
}

} // namespace

double distanceAstray(double truncation, const std::vector<double> &offsets)
{
    constexpr double worstFix = 30;
    return truncation + std::max({truncation, worstFix, std::min(4 * quantileOf(offsets, 0.5), 100.0)});
}

Distances distancesOf(const std::vector<Attributed> &attributed, Distances frame)
{
    for (const Attributed &one : attributed)
        if (one.fate == Fate::Counted && !std::isnan(one.distance))
            frame.values.push_back(one.distance);
    return frame;
}

std::vector<Attributed> attributeRecorded(const std::vector<Sighting> &sightings, const std::vector<double> &offsets,
                                          const Segments &segments, const Distances &frame, const Progress &progress)
{
    const double truncation = frame.truncation;
    const double slack = truncation / 10;
    const double astray = distanceAstray(truncation, offsets);
    std::vector<Attributed> attributed(sightings.size());
    forEachTask(length(sightings), progress, [&](Index k) {
        const double distance = sightings[k].distance;
        const Fate fate = fateAt(distance, frame);
        Attributed &own = attributed[k] = {fate == Fate::Counted ? Fate::Astray : fate, 0, distance};
        if (fate != Fate::Counted || offsets[k] > astray)
            return;
        const double known = std::isnan(distance) ? 0 : distance;
        const std::vector<Pass> passes =
            segments.passesWithin(std::max(offsets[k], known) + slack, sightings[k], Segments::Ends::Round);
        if (passes.empty())
            return;
        // Its place is the observer's or the group's.
        const auto mismatch = [&](const Pass &pass) {
            return std::min(pass.distance, std::abs(pass.distance - known));
        };
        double least = infinity;
        for (const Pass &pass : passes)
            least = std::min(least, mismatch(pass));
        own.fate = Fate::Counted;
        own.segment = drawn(passes, scramble(k), [&](const Pass &pass) {
                          return mismatch(pass) <= least + slack ? 1.0 : 0.0;
                      }).segment;
    });
    thinThoseWithoutDistance(attributed);
    return attributed;
}

std::vector<Attributed> attributeMeasured(const std::vector<Sighting> &sightings, const std::vector<double> &offsets,
                                          const Segments &segments, const Distances &frame, Detection detection,
                                          const Progress &progress)
{
    constexpr int mostRounds = 12;
    const double truncation = frame.truncation;
    const double limit = (1 + rounding) * truncation;
    std::vector<std::vector<Pass>> passes(sightings.size());
    std::vector<Attributed> attributed(sightings.size());
    const auto take = [&](std::size_t k, const Pass &pass) {
        attributed[k] = {fateAt(pass.distance, frame), pass.segment,
                         std::clamp(pass.distance, frame.leftTruncation, truncation)};
    };
    forEachTask(length(sightings), progress, [&](Index k) {
        attributed[k].fate = offsets[k] > limit ? Fate::BeyondTruncation : Fate::BeyondEnds;
        if (offsets[k] <= limit)
            passes[k] = segments.passesWithin(3 * truncation, sightings[k], Segments::Ends::Square);
        std::sort(passes[k].begin(), passes[k].end(), [](const Pass &one, const Pass &other) {
            return std::pair{one.distance, one.segment} < std::pair{other.distance, other.segment};
        });
        if (!passes[k].empty())
            take(k, passes[k].front());
    });

    // If none lies beyond the truncation, the observers looked no further.
    const bool lookedFurther = *std::max_element(offsets.begin(), offsets.end()) > 1.05 * truncation;
    std::shared_ptr<const DetectionFunction> function;
    bool changed = anyOf(passes, [](const auto &own) { return own.size() > 1; });
    for (int round = 0; changed && round < mostRounds; ++round) {
        const Distances distances = distancesOf(attributed, frame);
        if (static_cast<double>(distances.values.size()) < fewestPointsToFit)
            break;
        function = fitDetection(distances, detection, progress).front().function;
        changed = false;
        for (std::size_t k = 0; k < passes.size(); ++k)
            if (passes[k].size() > 1) {
                const Pass &pass = drawn(passes[k], scramble(k), [&](const Pass &tried) {
                    const Fate fate = fateAt(tried.distance, frame);
                    const bool wasInView = fate == Fate::Counted || (lookedFurther && fate == Fate::BeyondTruncation);
                    return wasInView ? function->at(tried.distance) : 0;
                });
                changed = changed || pass.segment != attributed[k].segment;
                take(k, pass);
            }
    }
    if (function)
        warnOfCloseTransects(passes, *function, limit, progress);
    return attributed;
}

} // namespace ppkrige
