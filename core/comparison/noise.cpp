#include "noise.h"

#include "../support/normal.h"
#include "../survey/neighbours.h"
#include "footprints.h"
#include "likelihood.h"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include <cmath>

namespace ppkrige {
namespace {

constexpr Index neighbourhood = 8;

bool isWhole(double count) { return count == std::round(count); }

/// What the estimate needs of one tally, under the overall ratio.
struct Moments {
    double residual;
    double information;
    /// Its points, or against people the cases to expect.
    double size;
    /// Summed over its pairs of points: the product of their residuals, and that of their deviations.
    double products;
    double pairs;
};

/// `atom` is what one point counts: one, or next to nothing for weights, which can be divided without end.
std::vector<Moments> momentsOf(const Pairing &pairing, double level, double atom)
{
    std::vector<Moments> all;
    all.reserve(pairing.tallies.size());
    const bool people = pairing.basis == Pairing::Basis::People;
    for (const Tally &tally : pairing.tallies) {
        const Likelihood own(pairing, tally, level);
        const double size = people ? own.information : tally.cases + tally.controls;
        const double alone = tally.cases * square(1 - own.chance) + tally.controls * square(own.chance);
        all.push_back({own.residual, own.information, size, square(own.residual) - atom * alone,
                       own.information * (people ? size : size - atom)});
    }
    return all;
}

std::vector<std::vector<Index>> neighboursOf(const Pairing &pairing, const Progress &progress)
{
    const std::vector<Point> centres = centresOf(pairing);
    const NeighbourIndex index(centres, progress);
    std::vector<std::vector<Index>> neighbours(centres.size());
    forEachRun(length(centres), 100, progress, [&](Index begin, Index end) {
        for (Index k = begin; k < end; ++k)
            for (const NeighbourIndex::Neighbour &near : index.nearest(centres[k], neighbourhood))
                neighbours[k].push_back(near.index);
    });
    return neighbours;
}

/// Of points in neighbouring tallies, as far as chance cannot have made it.
double correlationBetween(const std::vector<Moments> &tallies, const std::vector<std::vector<Index>> &neighbours)
{
    constexpr std::size_t nearest = 5;
    double products = 0;
    double squares = 0;
    double pairs = 0;
    for (Index k = 0; k < length(tallies); ++k)
        for (std::size_t rank = 0; rank < std::min(nearest, neighbours[k].size()); ++rank)
            if (const Moments &one = tallies[k], &other = tallies[neighbours[k][rank]]; &one != &other) {
                products += one.residual * other.residual;
                squares += square(one.residual * other.residual);
                pairs += std::sqrt(one.information * one.size * other.information * other.size);
            }
    // Most pairs are counted from both ends.
    return pairs > 0 ? std::max(0.0, products - 2 * std::sqrt(2 * squares)) / pairs : 0;
}

/// The most that the groups among cases can explain: Σc²/Σc.
double dispersionOfGroups(const std::vector<double> &groups)
{
    double sum = 0;
    double squares = 0;
    for (const double size : groups) {
        sum += size;
        squares += square(size);
    }
    return groups.empty() ? 1 : squares / sum;
}

} // namespace

TallyNoise noiseOf(const Pairing &pairing, double level, const Progress &progress)
{
    const bool people = pairing.basis == Pairing::Basis::People;
    const bool whole = std::all_of(pairing.tallies.begin(), pairing.tallies.end(), [&](const Tally &tally) {
        return isWhole(tally.cases) && (people || isWhole(tally.controls));
    });
    const double atom = whole ? 1 : 0;
    const std::vector<Moments> tallies = momentsOf(pairing, level, atom);
    double information = 0;
    double products = 0;
    double pairs = 0;
    double squaredPairs = 0;
    for (const Moments &tally : tallies) {
        information += tally.information;
        products += tally.products;
        pairs += tally.pairs;
        squaredPairs += square(tally.pairs);
    }
    const double most = dispersionOfGroups(pairing.groups);
    if (people && (!whole || most == 1))
        return {perTally(pairing, most), most / information};
    if (pairs <= 0)
        return {perTally(pairing, 1), 1 / information};

    const std::vector<std::vector<Index>> neighbours = neighboursOf(pairing, progress);
    const double between = correlationBetween(tallies, neighbours);
    if (people) {
        const double factor = std::clamp(1 + (products - between * pairs) / information, 1.0, most);
        return {perTally(pairing, factor), factor / information};
    }
    // Where the patterns keep wholly apart, all points near each other are of one kind, in groups or not.
    const double mixing = std::max(0.1, 1 - between);
    const double within = std::max((products / pairs - 1 + mixing) / mixing, whole ? 0 : 1e-4);
    TallyNoise noise{perTally(pairing), (atom * information + within * pairs) / square(information)};
    noise.factors.assign([&](Index k) {
        double sizes = 0;
        double squares = 0;
        for (const Index near : neighbours[k]) {
            sizes += tallies[near].size;
            squares += square(tallies[near].size);
        }
        return atom + within * (squares / sizes - atom);
    });
    // Satterthwaite's, for the estimated part of the variance.
    if (within > 0)
        noise.degreesOfFreedom =
            std::max(3.0, square(noise.variance * square(information) / within) / squaredPairs - 1);
    return noise;
}

Interval overallInterval(const Pairing &pairing, double ratio, const TallyNoise &noise, double confidence)
{
    const double tail = (1 - confidence) / 2;
    const double widening =
        quantile(boost::math::students_t(std::min(noise.degreesOfFreedom, 1e6)), tail) / scoreAt(tail);
    const double variance = noise.variance * square(widening);
    if (pairing.basis == Pairing::Basis::People)
        return {ratio * variance * boost::math::gamma_p_inv(1 / variance + 0.5, tail),
                ratio * variance * boost::math::gamma_q_inv(1 / variance + 0.5, tail)};
    const double odds = pairing.cases() / pairing.controls();
    const double cases = (1 + odds) / variance;
    const auto lowestOdds = [&](double first, double second) {
        double other = 0;
        const double share = boost::math::ibeta_inv(first + 0.5, second + 0.5, tail, &other);
        return std::min(1.0, share / other * second / first);
    };
    return {ratio * lowestOdds(cases, cases / odds), ratio / lowestOdds(cases / odds, cases)};
}

} // namespace ppkrige
