#include "checks.h"

#include "../support/numbers.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "detection/goodness_of_fit.h"
#include "detection/key_functions.h"

#include <cmath>
#include <iterator>
#include <numeric>
#include <set>

// Each test asks for three standard errors, and for an effect that would bear on a total.

namespace ppkrige {
namespace {

constexpr double deviations = 3;

template <class Test> double shareOf(const std::vector<double> &values, Test test)
{
    return static_cast<double>(countIf(values, test)) / static_cast<double>(values.size());
}

double shareAtMultiples(const std::vector<double> &values, double step)
{
    return shareOf(values, [&](double value) { return std::abs(std::remainder(value, step)) < 1e-6 * step; });
}

/// The last digit that they were written to, from whole metres down; zero if they were not rounded.
double lastDigitOf(const std::vector<double> &values)
{
    for (const double digit : {1.0, 0.1, 0.01})
        if (shareAtMultiples(values, digit) > 0.95)
            return digit;
    return 0;
}

bool exceeds(double share, double expected, double by, const std::vector<double> &values)
{
    const auto count = static_cast<double>(values.size());
    return share > expected + std::max(by, deviations * std::sqrt((expected * (1 - expected) + 1 / count) / count));
}

/// How the distances were recorded.
struct Heaping {
    /// The width that a recorded value stands for. Zero if they are exact.
    double step = 0;
    /// Empty unless that is coarse enough to bear on the total.
    std::string warning;
};

std::string heapedAt(const std::string &heaps)
{
    return text("The distances heap at round numbers: {}. The fit takes them as exact, so the total can be off, most "
                "of all by a heap at zero. Use measured distances if there are any, or give {bands} whose edges lie "
                "midway between the heaps.",
                heaps);
}

Heaping heapingOf(const Distances &distances)
{
    const std::vector<double> &values = distances.values;
    if (distances.inBands())
        return {};
    if (const std::set<double> kinds(values.begin(), values.end()); takeFewValues(kinds.size(), values.size()))
        return {(*kinds.rbegin() - *kinds.begin()) / static_cast<double>(kinds.size() - 1),
                text("The distances heap at only {} values, as bands or round numbers do. The fit takes them as exact, "
                     "so the total is rough. Give the edges of the bands that they stand for as {bands}.",
                     kinds.size())};
    const double digit = lastDigitOf(values);
    const double zeros = shareOf(values, [](double value) { return value == 0; });
    double strongest = 0;
    Heaping heaping{digit, {}};
    for (int power = 4; power >= -1; --power)
        for (const double first : {5.0, 2.5, 2.0, 1.0}) {
            const double step = first * std::pow(10, power);
            if (step < distances.truncation / 20 || step > distances.truncation || step <= digit)
                continue;
            // Only every other multiple of 2.5 is whole.
            const double expected = digit > 0 ? digit / (step < 3 * digit && first == 2.5 ? 2 * step : step) : 0;
            const double share = shareAtMultiples(values, step);
            if (exceeds(share - zeros, expected, 0.15, values) && share - expected > strongest) {
                strongest = share - expected;
                heaping = {step, heapedAt(text("{} % are multiples of {} m", std::round(100 * share), step))};
            }
        }
    const double beside =
        shareOf(values, [&](double value) { return value > 0 && value <= std::max(digit, distances.truncation / 50); });
    if (heaping.warning.empty() && exceeds(zeros, beside, 0.05, values))
        heaping = {2 * zeros * distances.truncation, heapedAt(text("{} % are zero", std::round(100 * zeros)))};
    return heaping;
}

/// The edge of a band that holds fewer for its area than the next as wide; zero if none does.
double edgeOfTrough(const Distances &distances, double step)
{
    // Edges lie midway between heaps, which for the middles of bands do not start at zero.
    const double nearest = *std::min_element(distances.values.begin(), distances.values.end());
    const double first = step > 0 ? std::fmod(nearest + 1e-9 * step, step) - 1e-9 * step : 0;
    const auto betweenHeaps = [&](double edge) {
        if (distances.inBands())
            return *std::lower_bound(distances.edges.begin(), distances.edges.end() - 1, edge);
        return step > 0 ? first + (std::ceil((edge - first) / step) - 0.5) * step : edge;
    };
    const double start = distances.leftTruncation;
    const double span = *std::max_element(distances.values.begin(), distances.values.end()) - start;
    for (const double share : {0.05, 0.1, 0.2, 0.3, 0.5}) {
        const double inner = betweenHeaps(start + share * span);
        const double outer = betweenHeaps(start + 2 * share * span);
        std::vector<double> near;
        std::copy_if(distances.values.begin(), distances.values.end(), std::back_inserter(near),
                     [&](double value) { return value <= outer; });
        if (near.empty() || inner <= start || inner >= outer)
            continue;
        const double expected = distances.groundBetween(inner, outer) / distances.groundBetween(start, outer);
        if (exceeds(shareOf(near, [&](double value) { return value > inner; }), expected, 0.1 * (1 - expected), near))
            return inner;
    }
    return 0;
}

} // namespace

void warnOfDistances(const Distances &distances, const DetectionFit &fit, const Progress &progress)
{
    constexpr std::size_t fewestAdvised = 60;
    if (distances.values.size() < fewestAdvised)
        progress.warn(
            text("Only {} sightings have a distance within the truncation, and a detection function needs about "
                 "{} to be reliable. Take the total as rough, or add further visits.",
                 distances.values.size(), fewestAdvised));
    const Heaping heaping = heapingOf(distances);
    if (!heaping.warning.empty())
        progress.warn(heaping.warning);
    // Rounding alone gives up to this misfit for each distance.
    const double ofRounding = 0.5 * square(heaping.step / distances.truncation);
    const double harmless = distances.inBands() ? 0.01 : 1e-4 + ofRounding;
    if (const double edge = edgeOfTrough(distances, heaping.step); edge > 0)
        progress.warn(
            text("The sightings rise away from the {}: there are fewer within {} m, for the area, than just "
                 "beyond. Animals may have moved off, or been missed close by, and the total is then too low. "
                 "Check their plot in the report. If that ground could not be seen, give a {left truncation}.",
                 distances.sampler == Sampler::Lines ? text("line") : text("point"), edge));
    else if (fit.chanceOfMisfit < 0.01 && fit.misfit > harmless * static_cast<double>(distances.values.size()))
        progress.warn(
            text("The {} function fits the distances badly, so the total may be biased. Try another {detection} "
                 "or a shorter {truncation}, and see the plot in the report.",
                 fit.function->name()));
    if (fit.endsOnBound)
        progress.warn(text("The fit of the {} function ends on the bound of what these distances can show ({}), and "
                           "the total rests on that bound. {}",
                           fit.function->name(), fit.function->describe(),
                           dynamic_cast<const HalfNormal *>(fit.function.get())
                               ? text("Check the {left truncation}, and any {covariates of detection}.")
                               : text("Use the half-normal as {detection}.")));
    else if (fit.function->at(distances.truncation / 20) < 0.8 &&
             distances.truncation < 1.5 * *std::max_element(distances.values.begin(), distances.values.end()))
        progress.warn(
            text("The fitted {} function falls steeply right beside the transect, so the total rests on the few "
                 "nearest sightings. Try a shorter {truncation}, or the half-normal.",
                 fit.function->name()));
}

void warnOfSizeBias(const Distances &fitted, const DetectionFit &fit, const std::vector<double> &sizes,
                    const Progress &progress)
{
    if (allOf(sizes, [&](double size) { return size == sizes.front(); }))
        return;
    const std::vector<double> &distances = fitted.values;
    const std::vector<double> ranks = ranksUnder(fit, fitted);
    const auto count = static_cast<double>(sizes.size());
    const double middle = std::accumulate(distances.begin(), distances.end(), 0.0) / count;
    const double meanRank = std::accumulate(ranks.begin(), ranks.end(), 0.0) / count;
    const double mean = std::accumulate(sizes.begin(), sizes.end(), 0.0) / count;
    const double meanLog = sumOf(sizes, [&](const double size) { return std::log(size) / count; });
    double across = 0;
    double ofRanks = 0;
    double ofSizes = 0;
    double near = 0;
    double inNear = 0;
    for (std::size_t k = 0; k < sizes.size(); ++k) {
        across += (ranks[k] - meanRank) * (std::log(sizes[k]) - meanLog);
        ofRanks += square(ranks[k] - meanRank);
        ofSizes += square(std::log(sizes[k]) - meanLog);
        near += distances[k] <= middle ? 1 : 0;
        inNear += distances[k] <= middle ? sizes[k] : 0;
    }
    if (mean > 1.05 * inNear / near && across > deviations * std::sqrt(ofRanks * ofSizes / count))
        progress.warn(text("Larger groups were seen further away: the mean size is {} within {} m, and {} in all. The "
                           "total takes the second, so it is too high. Give the size, or its logarithm, as one of "
                           "{covariates of detection}.",
                           inNear / near, middle, mean));
}

void warnOfHeavyWeights(const std::vector<double> &weights, const Progress &progress)
{
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    // Kish's effective sample size.
    const double effective = square(sum) / sumOf(weights, [](double weight) { return square(weight); });
    if (2 * effective < static_cast<double>(weights.size()))
        progress.warn(text("By {covariates of detection}, a few sightings were so unlikely that they stand for much of "
                           "the total: one for {} % of it. Look for outlying values, join classes, or give a shorter "
                           "{truncation}.",
                           std::round(100 * *std::max_element(weights.begin(), weights.end()) / sum)));
}

} // namespace ppkrige
