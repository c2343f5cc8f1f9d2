#include "goodness_of_fit.h"

#include "../../support/special_functions.h"
#include "distance_likelihood.h"

#include <algorithm>
#include <cmath>

namespace ppkrige {
namespace {

double cramerVonMises(std::vector<double> ranks)
{
    std::sort(ranks.begin(), ranks.end());
    const auto count = static_cast<double>(ranks.size());
    double sum = 1 / (12 * count);
    for (Index k = 0; k < length(ranks); ++k)
        sum += square(ranks[k] - (static_cast<double>(k) + 0.5) / count);
    return sum;
}

double pearsonOverBands(const DetectionFit &fit, const Distances &distances)
{
    const std::vector<double> &edges = distances.edges;
    std::vector<double> seen(edges.size() - 1);
    std::vector<double> expected(seen.size());
    for (const double distance : distances.values)
        ++seen[bandOf(distance, edges)];
    for (const SightingSet &set : setsOf(distances)) {
        const auto function = fit.functionFor(set.covariates);
        const double perGround = set.size() / (probabilityOn(distances, *function) * distances.searchedGround());
        for (std::size_t band = 0; band < seen.size(); ++band)
            expected[band] += perGround * integralBetween(*function, distances.sampler, edges[band], edges[band + 1]);
    }
    double sum = 0;
    for (std::size_t band = 0; band < seen.size(); ++band)
        sum += square(seen[band] - expected[band]) / expected[band];
    return sum;
}

} // namespace

std::vector<double> ranksUnder(const DetectionFit &fit, const Distances &distances)
{
    std::vector<double> ranks(distances.values.size());
    for (std::size_t k = 0; k < ranks.size(); ++k) {
        const auto function = fit.functionFor(fit.effects.empty() ? std::vector<double>() : distances.covariates[k]);
        const auto within = [&](double distance) { return shareSeenWithin(distance, distances, *function); };
        const Index band = distances.inBands() ? bandOf(distances.values[k], distances.edges) : 0;
        ranks[k] = distances.inBands() ? (within(distances.edges[band]) + within(distances.edges[band + 1])) / 2
                                       : within(distances.values[k]);
    }
    return ranks;
}

void testFit(DetectionFit &fit, const Distances &distances)
{
    if (!distances.inBands()) {
        fit.misfit = cramerVonMises(ranksUnder(fit, distances));
        fit.chanceOfMisfit = chanceOfMisfit(fit.misfit);
        return;
    }
    // Effects tell sightings apart, and hardly bend the sum over all of them.
    const auto freedom = static_cast<double>(length(distances.edges) - 2 - length(fit.function->parameters()));
    fit.misfit = pearsonOverBands(fit, distances);
    fit.chanceOfMisfit = freedom > 0 ? gammaTail(freedom / 2, fit.misfit / 2) : noData;
}

double chanceOfMisfit(double misfit)
{
    if (misfit > 5)
        return 0;
    double below = 0;
    double coefficient = 1;
    for (int k = 0; k < 20; ++k) {
        const double u = square(4 * k + 1) / (16 * misfit);
        if (u < 300)
            below += coefficient * std::sqrt(4 * k + 1) * std::exp(-u) * besselK(0.25, u);
        coefficient *= (k + 0.5) / (k + 1);
    }
    return std::clamp(1 - below / (pi * std::sqrt(misfit)), 0.0, 1.0);
}

} // namespace ppkrige
