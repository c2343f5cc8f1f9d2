#include "sample_fit.h"

#include "../support/ranges.h"
#include "../tuning.h"
#include "averaging.h"

#include <utility>

namespace ppkrige {

namespace {

using Samples = std::vector<Sample>;

/// The largest step that all values are whole multiples of, so that thousands of fish are as good counts as fish.
/// Nothing if they are amounts: if there is no such step, or they include zeros but never one step.
std::optional<double> unitOfCounts(const Samples &samples, Counting counting)
{
    if (counting == Counting::Cases || (counting == Counting::Census && allOf(samples, [](const Sample &sample) {
                                            return sample.value == std::round(sample.value);
                                        })))
        return 1;
    constexpr int mostSteps = 2000;
    const double least = leastPositive(samples, &Sample::value, infinity);
    const bool hasZeros = anyOf(samples, [](const Sample &sample) { return sample.value <= 0; });
    for (int steps = 1; steps <= (hasZeros ? 1 : mostSteps); ++steps) {
        const double unit = least / steps;
        if (allOf(samples, [&](const Sample &sample) {
                return std::abs(std::remainder(sample.value, unit)) <
                       std::min(1e-6 * sample.value, 1e-3 * unit) + 1e-9 * unit;
            }))
            return unit;
    }
    return {};
}

/// The distributions that samples may have. They take the last two axes of the lattice.
class CandidateNoises {
public:
    /// They are amounts if they have no unit.
    CandidateNoises(const Samples &samples, std::optional<double> unit) : m_unit(unit)
    {
        const double total = sumOf(samples, &Sample::value);
        m_mean = total / static_cast<double>(samples.size());
        m_typical = sumOf(samples, [](const Sample &sample) { return square(sample.value); }) / total;
        m_variance = sumOf(samples, [](const Sample &sample) { return square(sample.value - sample.expected); }) /
                     (total * m_mean);
    }

    void complete(Candidate::Place &start, Candidate::Place &sizes) const
    {
        // From where the noise is a third of how much the values vary.
        const double excess = m_unit ? std::max(0.0, m_variance * m_typical / *m_unit - m_typical / m_mean) / 3
                                     : m_variance / (3 * leastOfAmounts);
        sizes[Candidate::Dispersion] = dispersions;
        start[Candidate::Dispersion] =
            std::min(static_cast<int>(std::log1p(excess) / tuning::dispersionStep), dispersions - 1);
        sizes[Candidate::Power] = m_unit ? 1 : 3;
        start[Candidate::Power] = sizes[Candidate::Power] / 2;
    }

    SampleNoise at(double dispersion, double power) const
    {
        if (m_unit)
            return {SampleNoise::Distribution::NegativeBinomial, dispersionAt(dispersion), 1.5, *m_unit};
        return {SampleNoise::Distribution::Tweedie, dispersionAt(dispersion), 1.25 + 0.25 * power, m_mean};
    }

    /// The coefficient of variation that the dispersion adds exceeds x with the probability 1 / (1 + x).
    double logPrior(int dispersion) const
    {
        const auto beyond = [&](double steps) { return steps < 0 ? 1 : 1 / (1 + std::sqrt(dispersionAt(steps))); };
        return std::log(beyond(dispersion - 0.5) - beyond(dispersion + 0.5));
    }

private:
    static constexpr double leastOfAmounts = 1e-4;
    static constexpr int dispersions = 60;

    /// Each step raises the variance of a typical value by the same factor, from Poisson's for counts.
    double dispersionAt(double steps) const
    {
        return m_unit ? std::max(std::expm1(tuning::dispersionStep * steps) * *m_unit / m_typical, 1e-8)
                      : leastOfAmounts * std::exp(tuning::dispersionStep * steps);
    }

    std::optional<double> m_unit;
    double m_mean;
    /// The mean value of the plot that an individual is in.
    double m_typical;
    /// About what was expected, over the square of the mean.
    double m_variance;
};

/// Compact patches show the fine terms. For the wider ones, every fourth sample is taken, again and again, until one
/// patch spans the survey.
std::vector<Samples> patchesAtAllScales(Samples samples)
{
    constexpr std::size_t thinning = 4;
    if (length(samples) <= tuning::mostExactSamples)
        return {std::move(samples)};
    std::vector<Samples> patches;
    for (;;) {
        // Ground where nothing was found tells nothing of the noise.
        const std::vector<Samples> compact = somePatchesOf(samples, tuning::patchesPerScale, 0);
        patches.insert(patches.end(), compact.begin(), compact.end());
        if (length(samples) <= tuning::samplesInPatch)
            return patches;
        const std::vector<Samples> inOrder = splitIntoPatches(std::exchange(samples, {}), 1);
        for (std::size_t k = 0; k < inOrder.size(); k += thinning)
            samples.push_back(inOrder[k].front());
    }
}

} // namespace

FieldFitting fittingBetween(double spacing, double widestScale)
{
    FieldFitting fitting;
    // Finer terms would put a bump on each plot, or a stripe along each line of them.
    fitting.finestScale = tuning::finestPerSpacing * spacing;
    fitting.widestScale = widestScale;
    fitting.resolution = tuning::resolutionPerSpacing * spacing;
    return fitting;
}

Counting countingOf(const Observed &observed)
{
    return observed.survey().findsAreWeighted ? Counting::Cases
           : observed.areDistricts()          ? Counting::Census
                                              : Counting::Unknown;
}

SampleNoise firstGuessOfNoise(const Samples &samples, Counting counting)
{
    const CandidateNoises noises(samples, unitOfCounts(samples, counting));
    Candidate::Place start{};
    Candidate::Place sizes{};
    noises.complete(start, sizes);
    return noises.at(std::max(1, start[Candidate::Dispersion]), start[Candidate::Power]);
}

std::optional<SampleFit> fitSamples(Samples samples, const FieldFitting &fitting, const Progress &progress,
                                    Counting counting)
{
    const CandidateNoises noises(samples, unitOfCounts(samples, counting));
    const LatentField octaves = fitting.known.value_or(firstGuess(fitting, 0));
    const std::shared_ptr<const BarrierGrid> barriers = barriersAmong(samples, octaves, fitting.barriers, progress);
    const std::vector<Samples> groups = patchesAtAllScales(std::move(samples));
    // Patches share samples, and no likelihood is so true of real catches that thousands should silence the priors.
    const double used = sumOf(groups, [](const Samples &group) { return static_cast<double>(group.size()); });
    const double weight = std::min(1.0, tuning::mostExactSamples / used);
    const std::vector<SamplePatch> patches =
        mapped(groups, [&](const Samples &group) { return SamplePatch(group, octaves, barriers.get()); });

    const CandidateFields fields(octaves, fitting.known.has_value());
    Candidate::Place start = fields.start();
    Candidate::Place sizes = fields.sizes();
    noises.complete(start, sizes);
    const auto logPosterior = [&](const Candidate::Place &place) {
        const LatentField field = fields.at(place);
        const SampleNoise noise = noises.at(place[Candidate::Dispersion], place[Candidate::Power]);
        return fields.logPrior(place) + noises.logPrior(place[Candidate::Dispersion]) +
               weight * sumOf(patches, [&](const SamplePatch &patch) {
                   return patch.logEvidence(field, noise, progress.silent());
               });
    };
    const std::vector<Candidate> candidates = likelyCandidates(start, sizes, logPosterior, progress, square(weight));
    if (candidates.empty())
        return {};
    const auto meanAlong = [&](Candidate::Axis axis) {
        return sumOf(candidates, [&](const Candidate &candidate) { return candidate.weight * candidate.place[axis]; });
    };
    return SampleFit{noises.at(meanAlong(Candidate::Dispersion), meanAlong(Candidate::Power)),
                     {fields.averaged(candidates), true, showClustering(candidates)}};
}

} // namespace ppkrige
