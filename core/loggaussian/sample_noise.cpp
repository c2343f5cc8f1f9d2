#include "sample_noise.h"

#include "likelihoods/negative_binomial.h"
#include "likelihoods/tweedie.h"

namespace ppkrige {

std::shared_ptr<const Likelihood> likelihoodOf(const SampleNoise &noise)
{
    if (noise.ofCounts())
        return std::make_shared<NegativeBinomialLikelihood>(noise.dispersion);
    return std::make_shared<TweedieLikelihood>(noise.dispersion, noise.power);
}

double logConstantOf(const SampleNoise &noise, double value, double exposure)
{
    return noise.ofCounts() ? NegativeBinomialLikelihood(noise.dispersion).logConstant(value, exposure)
                            : TweedieLikelihood(noise.dispersion, noise.power).logConstant(value);
}

double drawSample(const SampleNoise &noise, double mean, Random &random)
{
    const double dispersion = noise.dispersion;
    if (noise.ofCounts())
        return static_cast<double>(random.poisson(mean * dispersion * random.gamma(1 / dispersion)));
    const double power = noise.power;
    const auto parts = static_cast<double>(random.poisson(std::pow(mean, 2 - power) / (dispersion * (2 - power))));
    return random.gamma(parts * (2 - power) / (power - 1)) * dispersion * (power - 1) * std::pow(mean, power - 1);
}

} // namespace ppkrige
