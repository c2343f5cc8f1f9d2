#include "difference_test.h"

#include "../loggaussian/halving.h"
#include "../simulation/random.h"
#include "likelihood.h"

#include <cmath>
#include <numeric>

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

/// For single points this is relabelling at random. Larger tallies trade places whole, scaled to one variance.
Null byShuffling(const Pairing &pairing, const Raster &noise, const Footprints &footprints)
{
    const double level = levelOf(pairing, {}, noise);
    Raster scores = perTally(pairing);
    double information = 0;
    for (Index k = 0; k < scores.size(); ++k) {
        const Likelihood own(pairing, pairing.tallies[k], level);
        scores[k] = own.residual / std::sqrt(own.information * noise[k]);
        information += own.information / noise[k];
    }
    const double mean = scores.sum() / static_cast<double>(scores.size());
    scores.assign([&](Index k) { return scores[k] - mean; });
    return {footprints.scatter(scores),
            [&footprints, scores](Random &random) {
                Raster shuffled = scores;
                for (Index k = shuffled.size() - 1; k > 0; --k)
                    std::swap(shuffled[k], shuffled[random.below(k + 1)]);
                return footprints.scatter(shuffled);
            },
            footprints.scatter(perTally(pairing, 1)), static_cast<double>(scores.size()) / information};
}

/// The groups of cases, made smaller until they have the dispersion that the tallies show.
std::vector<double> groupsWith(double dispersion, std::vector<double> groups)
{
    const auto dispersionAt = [&](double power) {
        double sum = 0;
        double squares = 0;
        for (const double size : groups) {
            sum += std::pow(size, power);
            squares += std::pow(size, 2 * power);
        }
        return squares / sum;
    };
    double power = 1;
    while (power > 0.01 && std::abs(std::log(dispersionAt(0.9 * power))) >= std::abs(std::log(dispersion)))
        power *= 0.9;
    for (double &size : groups)
        size = std::pow(size, power);
    return groups;
}

/// Cases are drawn among the people: singly, or in groups like those that were seen.
Null byDrawing(const Pairing &pairing, double dispersion, const Footprints &footprints)
{
    const double level = levelOf(pairing);
    const double total = pairing.cases();
    Raster expected = perTally(pairing);
    expected.assign([&](Index k) { return Likelihood(pairing, pairing.tallies[k], level).information; });
    const auto residualsOf = [&footprints, expected, total](Raster counts) {
        const double drawn = counts.sum();
        counts.assign([&](Index k) { return counts[k] - expected[k] * drawn / total; });
        return footprints.scatter(counts);
    };
    Raster observed = perTally(pairing);
    observed.assign([&](Index k) { return pairing.tallies[k].cases; });
    if (dispersion == 1 && total > static_cast<double>(expected.size()))
        return {residualsOf(observed),
                [=](Random &random) {
                    Raster counts = expected;
                    for (double &count : counts)
                        count = static_cast<double>(random.poisson(count));
                    return residualsOf(std::move(counts));
                },
                footprints.scatter(expected), dispersion};

    const std::vector<double> groups =
        dispersion == 1 ? std::vector<double>{1} : groupsWith(dispersion, pairing.groups);
    std::vector<double> upTo(expected.size());
    std::partial_sum(expected.begin(), expected.end(), upTo.begin());
    return {residualsOf(observed),
            [=](Random &random) {
                Raster counts(expected.grid());
                for (double left = total; left > 1e-9 * total;) {
                    const double size = groups[random.below(length(groups))];
                    counts[std::lower_bound(upTo.begin(), upTo.end(), random.uniform() * upTo.back()) - upTo.begin()] +=
                        size;
                    left -= size;
                }
                return residualsOf(std::move(counts));
            },
            footprints.scatter(expected), dispersion};
}

} // namespace

double chanceOfEvenRatio(const Pairing &pairing, const Raster &noise, const Footprints &footprints,
                         const Progress &progress)
{
    const Null null = pairing.basis == Pairing::Basis::People ? byDrawing(pairing, noise[0], footprints)
                                                              : byShuffling(pairing, noise, footprints);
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
    const auto asUneven =
        std::count_if(highest.begin(), highest.end(), [&](double score) { return score >= highest[0] - 1e-6; });
    return static_cast<double>(asUneven) / (replicates + 1);
}

} // namespace ppkrige
