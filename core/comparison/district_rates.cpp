#include "district_rates.h"

#include "../loggaussian/sample_fit.h"
#include "../observations/spacing.h"
#include "../support/special_functions.h"
#include "../support/text.h"
#include "../survey/containing_polygons.h"
#include "../tuning.h"
#include "sampled_covariates.h"
#include "tallies.h"

#include <cmath>
#include <map>

namespace ppkrige {
namespace {

/// The exposure of a district that was not counted, so that it tells nothing and is still predicted.
constexpr double nextToNone = 1e-9;

/// The posterior of a logarithm with a normal prior, given a Poisson count. It is tabulated, since it is skewed for few
/// cases.
class LogRate {
public:
    LogRate(double cases, double expected, double mean, double variance)
    {
        const auto logDensity = [&](double at) {
            return cases * at - expected * std::exp(at) - square(at - mean) / (2 * variance);
        };
        // From above, Newton's steps cannot overshoot.
        double mode = cases > 0 ? std::max(mean, std::log(cases / expected)) : mean;
        for (double step = infinity; std::abs(step) > 1e-9; mode += step)
            step = (cases - expected * std::exp(mode) - (mode - mean) / variance) /
                   (expected * std::exp(mode) + 1 / variance);
        const double deviation = 1 / std::sqrt(expected * std::exp(mode) + 1 / variance);
        m_first = mode - 10 * deviation;
        m_step = 17 * deviation / steps;
        for (int step = 0; step < steps; ++step) {
            const double at = m_first + (step + 0.5) * m_step;
            const double weight = std::exp(logDensity(at) - logDensity(mode));
            m_below.push_back(m_below.back() + weight);
            m_meanRate += weight * std::exp(at);
        }
    }

    double meanRate() const { return m_meanRate / m_below.back(); }

    double quantile(double probability) const
    {
        const double wanted = probability * m_below.back();
        const auto above = std::upper_bound(m_below.begin(), m_below.end() - 1, wanted);
        const double within = (wanted - *(above - 1)) / (*above - *(above - 1));
        return m_first + m_step * (static_cast<double>(above - m_below.begin() - 1) + within);
    }

    double probabilityAbove(double value) const
    {
        const double place = std::clamp((value - m_first) / m_step, 0.0, 1.0 * steps);
        const int step = std::min(static_cast<int>(place), steps - 1);
        return 1 - (m_below[step] + (place - step) * (m_below[step + 1] - m_below[step])) / m_below.back();
    }

private:
    static constexpr int steps = 400;
    double m_first, m_step;
    std::vector<double> m_below{0};
    double m_meanRate = 0;
};

/// Sets the cases and those expected, and returns them as the likelihood takes them. Nothing if the tallies hold more
/// people than their districts.
std::optional<std::vector<Sample>> countIn(const std::vector<Plot> &districts, const RatioModel &model,
                                           std::vector<DistrictRate> &rates, const Progress &progress)
{
    const std::vector<Tally> &tallies = model.pairing.tallies;
    const std::vector<Index> hosts = containingPolygons(centresOf(model.pairing), shapesIn(districts), progress);
    std::vector<Sample> samples = mapped(districts, [](const Plot &plot) { return Sample{&plot.shape, 0, 0}; });
    std::vector<double> people(districts.size());
    // Households are known to be noise only from the places of the cases. Any other excess is the districts' own.
    const bool hasPlaces = anyOf(tallies, [](const Tally &tally) { return tally.squares > 0; });
    const auto expectedIn = [&](const Tally &tally) { return model.overall * tally.controls * std::exp(tally.offset); };
    for (std::size_t k = 0; k < tallies.size(); ++k) {
        const Index host = hosts[k];
        if (host == noPolygon)
            continue;
        if (people[host] == 0)
            rates[host] = {0, 0};
        people[host] += tallies[k].controls;
        rates[host].cases += tallies[k].cases;
        rates[host].expected += expectedIn(tallies[k]);
        const Tally &effective = hasPlaces ? model.noise.effective.tallies[k] : tallies[k];
        samples[host].value += effective.cases;
        samples[host].expected += expectedIn(effective);
    }
    const double meanEffort = sumOf(tallies, expectedIn) / (model.overall * model.pairing.controls());
    double placed = 0;
    for (std::size_t k = 0; k < districts.size(); ++k) {
        placed += std::min(people[k], districts[k].count);
        if (people[k] == 0 && districts[k].count > 0) {
            rates[k].expected = model.overall * meanEffort * districts[k].count;
            samples[k].expected = nextToNone;
        }
    }
    if (placed < 0.98 * model.pairing.controls())
        return {};
    eraseIf(samples, [](const Sample &sample) { return sample.expected <= 0; });
    return samples;
}

void addColumns(std::vector<Sample> &samples, const RatioModel &model, const Progress &progress)
{
    const Pairing ground{Pairing::Basis::People, mapped(samples, [](const Sample &sample) {
                             return Tally{placeWithin(*sample.shape), *sample.shape};
                         })};
    for (const Raster &column : SampledCovariates(ground, model.covariates, progress).columnsOf(model.trend))
        for (Index k = 0; k < column.size(); ++k)
            samples[k].columns.push_back(column[k] / std::sqrt(tuning::ridge));
}

SampleFit fitTo(std::vector<Sample> samples, const Progress &progress)
{
    eraseIf(samples, [](const Sample &sample) { return sample.expected <= nextToNone; });
    const Survey counted(mapped(samples, [](const Sample &sample) { return Plot{*sample.shape}; }));
    std::optional<SampleFit> fit =
        fitSamples(std::move(samples),
                   fittingBetween(spacingAcross(counted.plots, progress), counted.window.bounds().longerSide()),
                   progress, Counting::Cases);
    requireConverged(fit.has_value());
    return fit.value_or(SampleFit());
}

LogRate posteriorOf(const Sample &sample, const SamplePatch::LeftOut &others, const SampleNoise &noise)
{
    const double own = noise.patchiness(others.median);
    const double mean = std::log(others.median / sample.expected) - own / 2;
    // One stricken district adds next to nothing to the variance of all, and would be shrunk away.
    const double found = sample.value + 0.5;
    const double foretold = others.median + 0.5;
    const double outlying = square(std::log(found / foretold) / tuning::outlyingRate) - 1 / std::sqrt(found * foretold);
    return {sample.value, sample.expected, mean, std::max(others.logVariance + own, outlying)};
}

} // namespace

std::optional<std::vector<DistrictRate>> districtRates(const RatioModel &model, const std::vector<Plot> &districts,
                                                       double confidence, double threshold, const Progress &progress)
{
    requireConfidence(confidence);
    progress.begin(text("Smoothing the districts' rates"));
    std::vector<DistrictRate> rates(districts.size());
    std::optional<std::vector<Sample>> samples = countIn(districts, model, rates, progress.silent());
    if (!samples)
        return {};
    if (!model.covariates.empty())
        addColumns(*samples, model, progress.silent());
    const SampleFit fit = fitTo(*samples, progress.part(0, 0.8));
    std::map<const Window *, DistrictRate *> rateOf;
    for (std::size_t k = 0; k < districts.size(); ++k)
        rateOf[&districts[k].shape] = &rates[k];

    const std::vector<std::vector<Sample>> patches = splitIntoPatches(std::move(*samples), tuning::mostExactSamples);
    forEachTask(length(patches), progress.part(0.8, 1), [&](Index number) {
        const std::vector<Sample> &patch = patches[number];
        const LatentField &field = fit.field.field;
        const std::vector<SamplePatch::LeftOut> leftOut =
            SamplePatch(patch, field).leaveOneOut(field, fit.noise, progress.silent());
        requireConverged(!leftOut.empty());
        for (std::size_t k = 0; k < patch.size(); ++k) {
            const LogRate posterior = posteriorOf(patch[k], leftOut[k], fit.noise);
            DistrictRate &rate = *rateOf.at(patch[k].shape);
            rate.ratio = posterior.meanRate();
            rate.limits = {std::exp(posterior.quantile((1 - confidence) / 2)),
                           std::exp(posterior.quantile((1 + confidence) / 2))};
            rate.exceedance = posterior.probabilityAbove(std::log(threshold));
        }
    });
    return rates;
}

/// A Poisson count to the power 2/3 is nearly normal (Anscombe, 1953), and leaves the curve without steps.
double ratioByChance(double expected, double probability)
{
    constexpr double power = 2.0 / 3;
    const double root = std::pow(expected, power) * (1 - 1 / (9 * expected)) +
                        normalQuantile(probability) * power * std::pow(expected, 1.0 / 6);
    return std::pow(std::max(root, 0.0), 1 / power) / expected;
}

} // namespace ppkrige
