#include "conventional.h"

#include "../support/ranges.h"
#include "../support/special_functions.h"

#include <cmath>
#include <numeric>

namespace ppkrige {

double ConventionalEstimate::standardError() const
{
    return density * std::sqrt(ofEncounterRate + ofDetection + ofSize);
}

Interval ConventionalEstimate::interval(double confidence) const
{
    requireConfidence(confidence);
    const double score = studentQuantile(degreesOfFreedom, (1 + confidence) / 2);
    const double factor = std::exp(score * std::sqrt(std::log1p(ofEncounterRate + ofDetection + ofSize)));
    return {density / factor, density * factor};
}

ConventionalEstimate conventionalEstimate(const std::vector<Encounters> &samples, const std::vector<double> &sizes,
                                          const DetectionFit &detection)
{
    const auto groups = static_cast<double>(sizes.size());
    const auto count = static_cast<double>(samples.size());
    const double area = sumOf(samples, &Encounters::area);

    ConventionalEstimate estimate;
    estimate.samples = length(samples);
    estimate.meanSize = std::accumulate(sizes.begin(), sizes.end(), 0.0) / groups;
    estimate.density = estimate.meanSize * groups / (area * detection.probability);
    estimate.ofDetection = detection.relativeVariance;
    const double squares =
        sumOf(samples, [&](const Encounters &sample) { return square(sample.groups / groups - sample.area / area); });
    estimate.ofEncounterRate = count > 1 ? squares * count / (count - 1) : 1 / groups;
    for (const double size : sizes)
        estimate.ofSize += square(size / estimate.meanSize - 1) / (groups * (groups - 1));

    const auto parameters = static_cast<double>(detection.function->parameters().size());
    const double noise = square(estimate.ofEncounterRate) / (count > 1 ? count - 1 : groups) +
                         square(estimate.ofDetection) / (groups - parameters) + square(estimate.ofSize) / (groups - 1);
    if (noise > 0)
        estimate.degreesOfFreedom = square(estimate.ofEncounterRate + estimate.ofDetection + estimate.ofSize) / noise;
    return estimate;
}

} // namespace ppkrige
