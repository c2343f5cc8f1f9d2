#include "sample_check.h"

#include "../loggaussian/sample_noise.h"
#include "../loggaussian/sample_patch.h"
#include "../support/ranges.h"
#include "../support/special_functions.h"

namespace ppkrige {

namespace {

struct Simulated {
    double residual;
    double probabilityOfZero;
};

Simulated simulate(const SamplePatch::LeftOut &sample, const SampleNoise &noise, Random &random)
{
    constexpr int draws = 400;
    // In a gap, a draw could be more than a count can hold.
    constexpr double mostMean = 1e12;
    // A sum of weights is ranked as the whole count that is nearest to it.
    const double found = noise.ofCounts() && sample.value > 0
                             ? noise.unit * std::max(1.0, std::round(sample.value / noise.unit))
                             : sample.value;
    double below = 0;
    double equal = 0;
    double zeros = 0;
    for (int draw = 0; draw < draws; ++draw) {
        const double mean = sample.median / noise.unit * std::exp(std::sqrt(sample.logVariance) * random.normal());
        const double value = noise.unit * drawSample(noise, std::min(mean, mostMean), random);
        const bool isEqual = std::abs(value - found) <= 1e-6 * found;
        equal += isEqual ? 1 : 0;
        below += !isEqual && value < found ? 1 : 0;
        zeros += value <= 0 ? 1 : 0;
    }
    const double share = (below + random.uniform() * (equal + 1)) / (draws + 1);
    return {normalQuantile(std::clamp(share, 1e-4, 1 - 1e-4)), zeros / draws};
}

void compareWithNormal(SampleCheck &check)
{
    std::sort(check.residuals.begin(), check.residuals.end());
    const auto count = static_cast<double>(check.residuals.size());
    for (std::size_t k = 0; k < check.residuals.size(); ++k) {
        const auto rank = static_cast<double>(k + 1);
        const double share = (rank - 0.5) / count;
        check.quantiles.push_back(normalQuantile(share));
        for (const auto &[limit, tail] : {std::pair(&check.lower, 0.025), {&check.upper, 0.975}}) {
            const double odds = betaQuantileAsOdds(rank, count + 1 - rank, tail);
            limit->push_back(normalQuantile(odds / (1 + odds)));
        }
        constexpr double criticalDistance = 1.63;
        check.residualsDepart = check.residualsDepart || std::abs(normalProbability(check.residuals[k]) - share) >
                                                             criticalDistance / std::sqrt(count);
    }
}

} // namespace

std::optional<SampleCheck> checkSamples(const Observed &observed, const SurveyModel &fitted, const Progress &progress)
{
    const LatentModel *latent = fitted.varyingField();
    if (!latent || !latent->samples || observed.isLocated() || observed.survey().count() <= 0)
        return {};
    const SampleNoise &noise = *latent->samples;
    Random random(1);
    SampleCheck check;
    double variance = 0;
    const std::vector<Sample> samples = samplesOf(observed.units().plots, fitted.weight);
    const std::shared_ptr<const BarrierGrid> barriers =
        barriersAmong(samples, latent->field, observed.survey().barriers.get(), progress);
    for (std::vector<Sample> &patch : patchesOf(samples))
        for (const SamplePatch::LeftOut &sample : SamplePatch(std::move(patch), latent->field, barriers.get())
                                                      .leaveOneOut(latent->field, noise, progress.silent())) {
            const auto [residual, ofZero] = simulate(sample, noise, random);
            check.residuals.push_back(residual);
            check.zeros += sample.value <= 0 ? 1 : 0;
            check.expectedZeros += ofZero;
            variance += ofZero * (1 - ofZero);
        }
    if (check.residuals.empty())
        return {};
    compareWithNormal(check);
    const double slack = normalQuantile(0.975) * std::sqrt(variance);
    check.likelyZeros = {
        std::max(0.0, std::floor(check.expectedZeros - slack)),
        std::min(std::round(check.expectedZeros + slack + 0.4), static_cast<double>(check.residuals.size()))};
    return check;
}

} // namespace ppkrige
