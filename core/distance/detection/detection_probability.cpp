#include "detection_probability.h"

#include "distance_likelihood.h"

#include <algorithm>

namespace ppkrige {

Index bandOf(double distance, const std::vector<double> &edges)
{
    return std::lower_bound(edges.begin() + 1, edges.end() - 1, distance) - edges.begin() - 1;
}

double integralBetween(const DetectionFunction &function, Sampler sampler, double from, double to)
{
    const double whole = function.integral(sampler, to);
    return std::max(whole - function.integral(sampler, from), 1e-12 * whole);
}

double probabilityOn(const Distances &frame, const DetectionFunction &function)
{
    return integralBetween(function, frame.sampler, frame.leftTruncation, frame.truncation) / frame.searchedGround();
}

double shareSeenWithin(double distance, const Distances &frame, const DetectionFunction &function)
{
    return integralBetween(function, frame.sampler, frame.leftTruncation, distance) /
           integralBetween(function, frame.sampler, frame.leftTruncation, frame.truncation);
}

std::vector<double> meanDetection(const DetectionFit &fit, const Distances &distances, const std::vector<double> &at)
{
    std::vector<double> chances(at.size());
    for (const SightingSet &set : setsOf(distances)) {
        const auto function = fit.functionFor(set.covariates);
        const double share = set.size() / static_cast<double>(distances.values.size()) * fit.probability /
                             probabilityOn(distances, *function);
        for (std::size_t k = 0; k < at.size(); ++k)
            chances[k] += share * function->at(at[k]);
    }
    return chances;
}

} // namespace ppkrige
