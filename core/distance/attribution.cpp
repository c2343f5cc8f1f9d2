#include "attribution.h"

#include "../correlation/fit.h"
#include "../support/parallel.h"
#include "../support/scramble.h"

#include <cmath>

namespace ppkrige {
namespace {

using Fate = Attributed::Fate;

/// A number between 0 and 1 for each sighting, whatever their order. Only those at one place take it from that.
std::vector<double> lotsOf(const std::vector<Sighting> &sightings)
{
    std::vector<Index> order(sightings.size());
    for (Index k = 0; k < length(order); ++k)
        order[k] = k;
    std::stable_sort(order.begin(), order.end(), [&](Index one, Index other) {
        return std::pair{sightings[one].x, sightings[one].y} < std::pair{sightings[other].x, sightings[other].y};
    });
    std::vector<double> lots(sightings.size());
    for (std::size_t rank = 0; rank < order.size(); ++rank)
        lots[order[rank]] = scramble(rank);
    return lots;
}

template <class Weight> const Pass &drawn(const std::vector<Pass> &passes, double lot, Weight weightOf)
{
    double left = 0;
    for (const Pass &pass : passes)
        left += lot * pass.visits * weightOf(pass);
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

} // namespace

double distanceAstray(double truncation) { return truncation + std::max(truncation, 100.0); }

Distances distancesOf(const std::vector<Attributed> &attributed, Distances frame)
{
    for (const Attributed &one : attributed)
        if (one.fate == Fate::Counted && !std::isnan(one.distance))
            frame.values.push_back(one.distance);
    return frame;
}

std::vector<Attributed> attributeRecorded(const std::vector<Sighting> &sightings, const std::vector<double> &offsets,
                                          const Segments &segments, double truncation, const Progress &progress)
{
    const double slack = truncation / 10;
    const std::vector<double> lots = lotsOf(sightings);
    std::vector<Attributed> attributed(sightings.size());
    forEachTask(length(sightings), progress, [&](Index k) {
        const double distance = sightings[k].distance;
        Attributed &own = attributed[k] = {distance > truncation ? Fate::BeyondTruncation : Fate::Astray, 0, distance};
        if (distance > truncation || offsets[k] > distanceAstray(truncation))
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
        own.segment = drawn(passes, lots[k], [&](const Pass &pass) {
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
    // A distance that is the truncation must not fall beyond it by the rounding of its coordinates.
    const double limit = (1 + 1e-9) * truncation;
    std::vector<std::vector<Pass>> passes(sightings.size());
    std::vector<Attributed> attributed(sightings.size());
    const auto take = [&](std::size_t k, const Pass &pass) {
        attributed[k] = {pass.distance > limit ? Fate::BeyondTruncation : Fate::Counted, pass.segment,
                         std::min(pass.distance, truncation)};
    };
    forEachTask(length(sightings), progress, [&](Index k) {
        attributed[k].fate = offsets[k] > limit ? Fate::BeyondTruncation : Fate::BeyondEnds;
        if (offsets[k] <= limit)
            passes[k] = segments.passesWithin(1.5 * truncation, sightings[k], Segments::Ends::Square);
        std::sort(passes[k].begin(), passes[k].end(), [](const Pass &one, const Pass &other) {
            return std::pair{one.distance, one.segment} < std::pair{other.distance, other.segment};
        });
        if (!passes[k].empty())
            take(k, passes[k].front());
    });

    const std::vector<double> lots = lotsOf(sightings);
    bool changed = std::any_of(passes.begin(), passes.end(), [](const auto &own) { return own.size() > 1; });
    for (int round = 0; changed && round < mostRounds; ++round) {
        const Distances distances = distancesOf(attributed, frame);
        if (static_cast<double>(distances.values.size()) < fewestPointsToFit)
            break;
        const auto function = fitDetection(distances, detection, progress).front().function;
        changed = false;
        for (std::size_t k = 0; k < passes.size(); ++k)
            if (passes[k].size() > 1) {
                const Pass &pass =
                    drawn(passes[k], lots[k], [&](const Pass &tried) { return function->at(tried.distance); });
                changed = changed || pass.segment != attributed[k].segment;
                take(k, pass);
            }
    }
    return attributed;
}

} // namespace ppkrige
