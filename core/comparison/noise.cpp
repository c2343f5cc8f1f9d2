#include "noise.h"

#include "../support/clamped_exp.h"
#include "../support/ranges.h"
#include "../support/special_functions.h"
#include "../tuning.h"
#include "tallies.h"

#include <cmath>

namespace ppkrige {
namespace {

/// What one point counts: the least count if all are multiples of it, and nothing for weights that have no such unit.
double atomOf(const Raster &counts)
{
    double least = infinity;
    Index held = 0;
    for (const double count : counts)
        if (count > 0) {
            least = std::min(least, count);
            ++held;
        }
    const auto divides = [&](double unit) {
        return allOf(counts, [&](double count) { return std::abs(std::remainder(count, unit)) < 1e-6 * unit; });
    };
    // A few whole counts can have a common factor by chance.
    if (held < 10 && divides(1))
        return 1;
    return divides(least) ? least : divides(1) ? 1 : 0;
}

/// The sum of the products of neighbours' residuals, as far as chance cannot have made it, over that of weight(i, j).
template <class Weight>
double sharedByNeighbours(const Pairing &pairing, const Raster &residuals, const Weight &weight,
                          const Progress &progress)
{
    double products = 0;
    double squares = 0;
    double weights = 0;
    for (const auto &[one, other] : neighbouringPairs(pairing, progress)) {
        products += residuals[one] * residuals[other];
        squares += square(residuals[one] * residuals[other]);
        weights += weight(one, other);
    }
    return weights > 0 ? std::max(0.0, products - 2 * std::sqrt(2 * squares)) / weights : 0;
}

/// One of two patterns. Its count times the factor is its part in a tally's residual.
struct Side {
    Side(const Pairing &pairing, double Tally::*member)
        : counts(valuesOf(pairing, member)), factors(counts.grid()), atom(atomOf(counts))
    {
    }

    double part(Index k) const { return factors[k] * counts[k]; }
    /// The square of that: from single points, and from pairs of them.
    double singles(Index k) const { return square(factors[k]) * counts[k] * atom; }
    double pairs(Index k) const { return square(part(k)) - singles(k); }

    /// `clumped` is the share of its pairs within a tally that arose together.
    Raster dispersions(const Pairing &pairing, double clumped, const Progress &progress) const
    {
        Raster sizes(counts.grid(), atom);
        if (clumped > 0) {
            sizes.assign([&](Index k) { return square(counts[k]); });
            sizes = ratioAround(pairing, sizes, counts, tuning::talliesForNoise, progress);
        }
        sizes.assign([&](Index k) { return atom + clumped * (sizes[k] - atom); });
        return sizes;
    }

    Raster counts;
    Raster factors;
    double atom;
};

/// If points take their kind independently, pairs of one kind within a tally balance those of both kinds. What they
/// exceed them by arose together.
TallyNoise betweenPatterns(const Pairing &pairing, const Progress &progress)
{
    Side cases(pairing, &Tally::cases);
    Side controls(pairing, &Tally::controls);
    const double level = levelOf(pairing);
    Raster residuals = perTally(pairing);
    double information = 0;
    double singles = 0;
    double pairs = 0;
    double squaredPairs = 0;
    for (Index k = 0; k < residuals.size(); ++k) {
        const Contribution own = contributionOf(pairing, pairing.tallies[k], level);
        const double odds = clampedExp(level + pairing.tallies[k].offset);
        cases.factors[k] = 1 / (1 + odds);
        controls.factors[k] = odds / (1 + odds);
        residuals[k] = own.score;
        information += own.information;
        singles += cases.singles(k) + controls.singles(k);
        pairs += cases.pairs(k) + controls.pairs(k);
        squaredPairs += square(cases.pairs(k) + controls.pairs(k));
    }
    double clumped = 0;
    if (pairs > 1e-6 * singles) {
        const auto ofOneKind = [&](Index i, Index j) {
            return cases.part(i) * cases.part(j) + controls.part(i) * controls.part(j);
        };
        // Where the patterns keep wholly apart, all points near each other are of one kind, in groups or not.
        const double mixing = std::max(0.1, 1 - sharedByNeighbours(pairing, residuals, ofOneKind, progress));
        const double least = cases.atom * controls.atom > 0 ? 0 : 1 / square(static_cast<double>(residuals.size()));
        clumped = std::max(least, 1 - (1 - (dot(residuals, residuals) - singles) / pairs) / mixing);
    }
    const double variance = singles + clumped * pairs;
    TallyNoise noise{pairing, variance / square(information)};
    // Satterthwaite's, for the estimated part of the variance.
    if (clumped > 0)
        noise.degreesOfFreedom = std::max(3.0, square(variance / clumped) / squaredPairs - 1);
    const Raster ofCases = cases.dispersions(pairing, clumped, progress);
    const Raster ofControls = controls.dispersions(pairing, clumped, progress);
    for (Index k = 0; k < residuals.size(); ++k)
        rescale(noise.effective.tallies[k], ofCases[k], ofControls[k]);
    return noise;
}

/// The variances come from each survey's own model. A plot that both surveys searched keeps some of what is peculiar to
/// it, and that cancels. So of their excess over chance only the share counts that the residuals bear out.
TallyNoise betweenSamples(const Pairing &pairing, const Progress &progress)
{
    const double level = levelOf(pairing);
    const double caseAtom = atomOf(valuesOf(pairing, &Tally::cases));
    const double controlAtom = atomOf(valuesOf(pairing, &Tally::controls));
    const auto dispersionOf = [](const Tally::Moments &moments, double atom, double share) {
        return atom + share * std::max(0.0, moments.variance / moments.mean - atom);
    };
    const auto variancesAt = [&](double share) {
        return Raster::of(perTally(pairing).grid(), [&](Index k) {
            const Tally &tally = pairing.tallies[k];
            const double ofCase = 1 / (1 + clampedExp(-level - tally.offset));
            return square(1 - ofCase) * tally.ofCases.mean * dispersionOf(tally.ofCases, caseAtom, share) +
                   square(ofCase) * tally.ofControls.mean * dispersionOf(tally.ofControls, controlAtom, share);
        });
    };
    double share = 1;
    if (pairing.basis == Pairing::Basis::Plots) {
        const std::vector<std::pair<Index, Index>> neighbours = neighbouringPairs(pairing, progress);
        // Differences between neighbours leave out a ratio that truly varies.
        const auto meanSquareAt = [&](double tried) {
            Raster residuals = variancesAt(tried);
            residuals.assign([&](Index k) {
                return contributionOf(pairing, pairing.tallies[k], level).score / std::sqrt(residuals[k]);
            });
            return sumOf(neighbours,
                         [&](const auto &pair) { return square(residuals[pair.first] - residuals[pair.second]); }) /
                   static_cast<double>(2 * neighbours.size());
        };
        while (share > 1e-6 && meanSquareAt(share) < 1)
            share *= 0.8;
    }
    TallyNoise noise{pairing, variancesAt(share).sum() / square(informationOf(pairing).sum()),
                     std::max(3.0, static_cast<double>(pairing.tallies.size()) - 1)};
    for (Tally &tally : noise.effective.tallies)
        rescale(tally, dispersionOf(tally.ofCases, caseAtom, share),
                dispersionOf(tally.ofControls, controlAtom, share));
    return noise;
}

/// The cases vary more than Poisson counts by what their residuals show beyond their neighbours'. If their places are
/// known, that is put down to the groups there, and is at most what those explain.
TallyNoise amongPeople(const Pairing &pairing, const Progress &progress)
{
    const Raster counts = valuesOf(pairing, &Tally::cases);
    const Raster squares = valuesOf(pairing, &Tally::squares);
    const Raster expected = informationOf(pairing);
    const double total = counts.sum();
    const double atom = atomOf(counts);
    const double grouped = squares.sum() - atom * total;
    Raster dispersions(counts.grid(), atom);
    if (std::abs(grouped) > 1e-6 * squares.sum() || squares.sum() == 0) {
        Raster residuals = counts;
        residuals.assign([&](Index k) { return counts[k] - expected[k]; });
        const double shared = sharedByNeighbours(
            pairing, residuals, [&](Index i, Index j) { return expected[i] * expected[j]; }, progress);
        Raster excesses = counts;
        excesses.assign(
            [&](Index k) { return square(residuals[k]) - atom * counts[k] - shared * square(expected[k]); });
        if (squares.sum() > 0) {
            const double clumped = atom > 0 ? std::clamp(excesses.sum() / grouped, 0.0, 1.0) : 1;
            dispersions = ratioAround(pairing, squares, counts, tuning::talliesForNoise, progress);
            dispersions.assign([&](Index k) { return atom + clumped * std::max(0.0, dispersions[k] - atom); });
        } else {
            // One stricken district is a finding, and must not pass for noise in all.
            const double excess = excesses.sum() - (counts.size() >= 20 ? excesses.largest() : 0);
            const double least = atom > 0 ? 0 : total / std::pow(static_cast<double>(counts.size()), 3);
            dispersions = Raster(counts.grid(), atom + std::max(least, excess / total));
        }
    }
    TallyNoise noise{pairing, dot(dispersions, counts) / square(total)};
    for (Index k = 0; k < counts.size(); ++k)
        rescale(noise.effective.tallies[k], dispersions[k], 1);
    return noise;
}

} // namespace

TallyNoise noiseOf(const Pairing &pairing, const Progress &progress)
{
    if (pairing.basis == Pairing::Basis::People)
        return amongPeople(pairing, progress);
    const bool ofSamples =
        allOf(pairing.tallies, [](const Tally &tally) { return tally.ofCases.mean > 0 && tally.ofControls.mean > 0; });
    return ofSamples ? betweenSamples(pairing, progress) : betweenPatterns(pairing, progress);
}

Interval overallInterval(double ratio, const TallyNoise &noise, double confidence)
{
    const double tail = (1 - confidence) / 2;
    const double score = studentQuantile(std::min(noise.degreesOfFreedom, 1e6), tail);
    // With so many points the distribution is normal, and the exact ones are slow.
    if (noise.variance < 1e-6)
        return {ratio * std::exp(score * std::sqrt(noise.variance)),
                ratio / std::exp(score * std::sqrt(noise.variance))};
    const double variance = noise.variance * square(score / normalQuantile(tail));
    if (noise.effective.basis == Pairing::Basis::People)
        return {ratio * std::min(1.0, variance * gammaQuantile(1 / variance + 0.5, tail)),
                ratio * variance * gammaQuantile(1 / variance + 0.5, 1 - tail)};
    const double odds = noise.effective.cases() / noise.effective.controls();
    const double cases = (1 + odds) / variance;
    const auto lowestOdds = [&](double first, double second) {
        return std::min(1.0, betaQuantileAsOdds(first + 0.5, second + 0.5, tail) * second / first);
    };
    return {ratio * lowestOdds(cases, cases / odds), ratio / lowestOdds(cases / odds, cases)};
}

} // namespace ppkrige
