#include "conventional.h"

#include "../support/ranges.h"
#include "../support/special_functions.h"
#include "stratified_estimate.h"

#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

/// Over the square of the rate.
double varianceBetween(const std::vector<Encounters> &samples, Sampler sampler)
{
    const auto count = static_cast<double>(samples.size());
    const double groups = sumOf(samples, &Encounters::groups);
    const double area = sumOf(samples, &Encounters::area);
    const auto rateOf = [](const Encounters &sample) { return sample.groups / sample.area; };
    const double meanRate = sumOf(samples, rateOf) / count;
    // A longer line samples more ground, but a point is one place however often it is visited.
    const auto deviation = [&](const Encounters &sample) {
        return sampler == Sampler::Lines ? sample.groups / groups - sample.area / area
                                         : (rateOf(sample) - meanRate) * area / (groups * count);
    };
    return sumOf(samples, [&](const Encounters &sample) { return square(deviation(sample)); }) * count / (count - 1);
}

} // namespace

double ConventionalEstimate::standardError() const { return density * std::sqrt(relativeVariance()); }

Interval ConventionalEstimate::interval(double confidence) const
{
    requireConfidence(confidence);
    const double score = studentQuantile(degreesOfFreedom, (1 + confidence) / 2);
    const double factor = std::exp(score * std::sqrt(std::log1p(relativeVariance())));
    return {density / factor, density * factor};
}

MeanSize meanSizeOf(const std::vector<double> &sizes, const std::vector<double> &weights)
{
    const auto count = static_cast<double>(sizes.size());
    const double groups = std::accumulate(weights.begin(), weights.end(), 0.0);
    MeanSize mean{std::inner_product(sizes.begin(), sizes.end(), weights.begin(), 0.0) / groups, 0};
    for (std::size_t k = 0; count > 1 && k < sizes.size(); ++k)
        mean.relativeVariance += square(weights[k] / groups * (sizes[k] / mean.size - 1)) * count / (count - 1);
    return mean;
}

double degreesOfFreedomOf(const ConventionalEstimate &whole, const std::vector<ConventionalEstimate> &strata,
                          const std::vector<double> &shares, double freedomOfDetection)
{
    double noise = square(whole.ofDetection) / std::max(1.0, freedomOfDetection);
    for (std::size_t k = 0; k < strata.size(); ++k) {
        const ConventionalEstimate &own = strata[k];
        const auto sightings = static_cast<double>(own.sightings);
        const double ofSamples = own.samples > 1 ? static_cast<double>(own.samples - 1) : sightings;
        noise += square(square(shares[k])) * (square(own.ofEncounterRate) / std::max(1.0, ofSamples) +
                                              square(own.ofSize) / std::max(1.0, sightings - 1));
    }
    return noise > 0 ? square(whole.relativeVariance()) / noise : 1;
}

ConventionalEstimate conventionalEstimate(const std::vector<Encounters> &samples, const std::vector<double> &sizes,
                                          const DetectionFit &detection, Sampler sampler, std::vector<double> weights)
{
    ConventionalEstimate estimate;
    estimate.samples = length(samples);
    estimate.sightings = length(sizes);
    if (sizes.empty())
        return estimate;
    weights.resize(sizes.size(), 1);
    const double groups = std::accumulate(weights.begin(), weights.end(), 0.0);
    const MeanSize mean = meanSizeOf(sizes, weights);
    estimate.meanSize = mean.size;
    estimate.density = mean.size * groups / (sumOf(samples, &Encounters::area) * detection.probability);
    estimate.ofEncounterRate = samples.size() > 1
                                   ? varianceBetween(samples, sampler)
                                   : sumOf(weights, [&](double weight) { return square(weight / groups); });
    estimate.ofDetection = detection.relativeVariance;
    estimate.ofSize = mean.relativeVariance;
    estimate.degreesOfFreedom = degreesOfFreedomOf(
        estimate, {estimate}, {1}, static_cast<double>(sizes.size()) - static_cast<double>(detection.parameterCount()));
    return estimate;
}

} // namespace ppkrige
