#pragma once

#include <memory>
#include <string>
#include <vector>

namespace ppkrige {

/// What distances are measured from.
enum class Sampler { Lines, Points };

/// g(d): the chance of seeing a group at that distance. It is one at zero.
class DetectionFunction {
public:
    virtual ~DetectionFunction() = default;

    virtual double at(double distance) const = 0;
    /// Its logarithm, which stays finite where g underflows.
    virtual double logAt(double distance) const = 0;
    /// From zero: ∫ g for lines, and ∫ d·g for points.
    virtual double integral(Sampler sampler, double upTo) const = 0;

    /// All are positive, and the first is the scale σ.
    virtual std::vector<double> parameters() const = 0;
    virtual std::unique_ptr<DetectionFunction> with(const std::vector<double> &parameters) const = 0;
    virtual std::string name() const = 0;
    /// The parameters, in words.
    virtual std::string describe() const = 0;

    /// The mean of g over the strip or the disc.
    double probability(Sampler sampler, double truncation) const
    {
        return integral(sampler, truncation) / (sampler == Sampler::Lines ? truncation : truncation * truncation / 2);
    }
};

} // namespace ppkrige
