#include "difference_test.h"

#include "../kriging/halving.h"
#include "../simulation/random.h"
#include "../support/ranges.h"
#include "../tuning.h"
#include "tallies.h"

#include <cmath>

namespace ppkrige {
namespace {

constexpr Index replicates = 199;

/// Residuals on the grid: those that were observed, and others as an even ratio would give them.
struct Null {
    Raster observed;
    std::function<Raster(Random &)> draw;
    /// Of each cell's, and that of a sum in which one point of the rarer kind is to be expected.
    Raster variance;
    double leastVariance;
};

/// Calls visit(amounts) with the amounts blurred by each of a series of octaves.
template <class Visit> void forEachOctave(Raster amounts, const Visit &visit)
{
    Phase phase;
    for (Index side = std::max(amounts.rows(), amounts.cols()); side > 2; side /= 2) {
        visit(amounts);
        amounts = halved(amounts, phase);
        phase = halved(phase);
    }
}

/// Two statistics for each octave, of the blurred residuals' squares over their variances. Their sum shows a ratio that
/// varies all over, and their largest a single cluster. The roots make the tails of all about alike.
std::vector<double> unevennessOf(Raster residuals, const std::vector<Raster> &precisions)
{
    std::vector<double> statistics;
    forEachOctave(std::move(residuals), [&](const Raster &blurred) {
        const Raster &precision = precisions[statistics.size() / 2];
        double sum = 0;
        double largest = 0;
        for (Index cell = 0; cell < blurred.size(); ++cell) {
            const double score = square(blurred[cell]) * precision[cell];
            sum += score;
            largest = std::max(largest, score);
        }
        statistics.insert(statistics.end(), {std::cbrt(sum), std::sqrt(largest)});
    });
    return statistics;
}

/// The tallies trade their residuals, scaled to the variance that is usual around them. For single points and even
/// effort, that is relabelling them at random. Squares differ too much in their noise, and take random signs instead.
Null byShuffling(const Pairing &pairing, const Footprints &footprints, const Progress &progress)
{
    const Raster information = informationOf(pairing);
    const Raster ones = perTally(pairing, 1);
    Raster scores = ratioAround(pairing, information, ones, tuning::talliesForShuffling, progress);
    scores.assign([&, level = levelOf(pairing)](Index k) {
        return contributionOf(pairing, pairing.tallies[k], level).score / std::sqrt(scores[k]);
    });
    const double mean = scores.sum() / ones.sum();
    scores.assign([&](Index k) { return scores[k] - mean; });
    const auto draw = [&footprints, scores, inPlace = pairing.basis == Pairing::Basis::Squares](Random &random) {
        Raster drawn = scores;
        for (Index k = drawn.size() - 1; k >= 0; --k)
            if (inPlace)
                drawn[k] *= random.uniform() < 0.5 ? -1 : 1;
            else
                std::swap(drawn[k], drawn[random.below(k + 1)]);
        return footprints.scatter(drawn);
    };
    return {footprints.scatter(scores), draw, footprints.scatter(ones), ones.sum() / information.sum()};
}

/// With the mean and the variance of a Poisson count, but the longer tail of groups whose sizes are exponential.
double countOfGroups(double mean, Random &random)
{
    const Index groups = random.poisson(2 * mean);
    if (const auto many = static_cast<double>(groups); many > 30)
        return (many + std::sqrt(many) * random.normal()) / 2;
    double product = 1;
    for (Index group = 0; group < groups; ++group)
        product *= 1 - random.uniform();
    return groups > 0 ? -std::log(product) / 2 : 0;
}

/// Cases are drawn among the people. They come in groups if their effective counts are not whole.
Null byDrawing(const Pairing &pairing, const Footprints &footprints)
{
    const Raster expected = informationOf(pairing);
    const auto residualsOf = [&footprints, expected](Raster counts) {
        const double share = counts.sum() / expected.sum();
        counts.assign([&](Index k) { return counts[k] - share * expected[k]; });
        return footprints.scatter(counts);
    };
    const Raster observed = valuesOf(pairing, &Tally::cases);
    const bool single = allOf(observed, [](double count) { return std::abs(count - std::round(count)) < 1e-6; });
    const auto draw = [=](Random &random) {
        Raster counts = expected;
        for (double &count : counts)
            count = single ? static_cast<double>(random.poisson(count)) : countOfGroups(count, random);
        return residualsOf(std::move(counts));
    };
    return {residualsOf(observed), draw, footprints.scatter(expected), 1};
}

} // namespace

double pValueOfEvenRatio(const Pairing &pairing, const Footprints &footprints, const Progress &progress)
{
    const Null null = pairing.basis == Pairing::Basis::People ? byDrawing(pairing, footprints)
                                                              : byShuffling(pairing, footprints, progress.silent());
    std::vector<Raster> precisions;
    forEachOctave(null.variance, [&](const Raster &variance) {
        precisions.emplace_back(variance.grid()).assign([&](Index cell) {
            return 1 / (variance[cell] + 4 * null.leastVariance);
        });
    });
    std::vector<std::vector<double>> unevenness(replicates + 1);
    forEachTask(replicates + 1, progress, [&](Index k) {
        Random random(k);
        unevenness[k] = unevennessOf(k == 0 ? null.observed : null.draw(random), precisions);
    });

    // The observed pattern is one among the others throughout, so its rank is exact.
    std::vector<double> highest(unevenness.size(), -infinity);
    for (std::size_t kind = 0; kind < unevenness.front().size(); ++kind) {
        double mean = 0;
        double variance = 0;
        for (const std::vector<double> &one : unevenness)
            mean += one[kind] / (replicates + 1);
        for (const std::vector<double> &one : unevenness)
            variance += square(one[kind] - mean) / replicates;
        for (std::size_t k = 0; k < highest.size() && variance > 1e-16; ++k)
            highest[k] = std::max(highest[k], (unevenness[k][kind] - mean) / std::sqrt(variance));
    }
    const auto asUneven = countIf(highest, [&](double score) { return score >= highest[0] - 1e-6; });
    return static_cast<double>(asUneven) / (replicates + 1);
}

} // namespace ppkrige
