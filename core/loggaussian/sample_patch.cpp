#include "sample_patch.h"

#include "../support/ranges.h"
#include "sample_noise.h"

#include "../survey/barriers.h"
#include "../survey/grid_size.h"
#include "../survey/row.h"
#include "../tuning.h"

namespace ppkrige {

namespace {

using Samples = std::vector<Sample>;

/// The level comes first.
MatrixXd columnsOf(const Samples &samples)
{
    MatrixXd columns(length(samples), 1 + length(samples.front().columns));
    for (Index k = 0; k < columns.rows(); ++k)
        columns.row(k) << tuning::levelDeviation,
            Eigen::RowVectorXd::Map(samples[k].columns.data(), columns.cols() - 1);
    return columns;
}

} // namespace

void scaleToTotal(Samples &samples)
{
    const double mean = sumOf(samples, &Sample::value) / sumOf(samples, &Sample::expected);
    for (Sample &sample : samples)
        sample.expected *= mean;
}

Samples samplesOf(const std::vector<Plot> &plots, const Raster &weight, const std::vector<Raster> &columns)
{
    Samples samples;
    for (const Plot &plot : plots) {
        Sample sample{&plot.shape, plot.count, plot.exposure()};
        if (!weight.empty()) {
            const WeighedPlot weighed = weighPlot(plot, weight.grid(), weight);
            sample = {&plot.shape, weighed.count, weighed.exposure.sum()};
            sample.columns = mapped(columns, [&](const Raster &column) {
                return dot(weighed.exposure, column.part(weighed.block)) / sample.expected;
            });
        }
        if (sample.expected > 0)
            samples.push_back(std::move(sample));
    }
    scaleToTotal(samples);
    return samples;
}

std::vector<Samples> splitIntoPatches(Samples samples, Index most)
{
    std::vector<Samples> patches;
    std::vector open(1, std::pair(samples.begin(), samples.end()));
    while (!open.empty()) {
        const auto [begin, end] = open.back();
        open.pop_back();
        if (end - begin <= most) {
            patches.emplace_back(begin, end);
            continue;
        }
        Box box;
        for (auto sample = begin; sample != end; ++sample)
            box = box.joined(sample->shape->bounds());
        const auto position = [isWide = box.width() > box.height()](const Sample &sample) {
            const Point centre = sample.shape->bounds().centre();
            return isWide ? std::pair(centre.x, centre.y) : std::pair(centre.y, centre.x);
        };
        const auto middle = begin + (end - begin) / 2;
        std::nth_element(begin, middle, end,
                         [&](const Sample &one, const Sample &other) { return position(one) < position(other); });
        open.emplace_back(begin, middle);
        open.emplace_back(middle, end);
    }
    return patches;
}

std::vector<Samples> somePatchesOf(Samples samples, Index most, double least)
{
    std::vector<Samples> all = splitIntoPatches(std::move(samples), tuning::samplesInPatch);
    eraseIf(all, [&](const Samples &patch) { return sumOf(patch, &Sample::value) <= least; });
    const Index count = std::min(length(all), most);
    std::vector<Samples> chosen;
    for (Index k = 0; k < count; ++k)
        chosen.push_back(std::move(all[(2 * k + 1) * length(all) / (2 * count)]));
    return chosen;
}

std::vector<Samples> patchesOf(Samples samples)
{
    if (length(samples) <= tuning::mostExactSamples)
        return {std::move(samples)};
    return somePatchesOf(std::move(samples), tuning::mostPatches, -infinity);
}

std::shared_ptr<const BarrierGrid> barriersAmong(const Samples &samples, const LatentField &octaves,
                                                 const Barriers *barriers, const Progress &progress)
{
    if (!barriers || octaves.terms.empty() || samples.empty())
        return {};
    Box bounds;
    for (const Sample &sample : samples)
        bounds = bounds.joined(sample.shape->bounds());
    const double finest = octaves.terms.front().scale;
    bounds = bounds.grown(finest);
    // However far apart the samples are, the channels between them need cells.
    const double cell =
        std::min(finest / tuning::cellsPerSampleScale, gridOfAbout(square(tuning::usualFitSide), bounds).cell);
    return barriers->on(gridOfAbout(square(tuning::mostFitSide), bounds, cell), progress);
}

SamplePatch::SamplePatch(Samples samples, const LatentField &octaves, const BarrierGrid *barriers)
    : m_samples(std::move(samples)),
      m_kernels(mapped(m_samples, &Sample::shape), octaves.terms, columnsOf(m_samples), barriers)
{
}

std::optional<Posterior> SamplePatch::solve(std::shared_ptr<PlotCovariance> covariance, const SampleNoise &noise,
                                            const Progress &progress) const
{
    const auto inUnits = [&](double Sample::*member) {
        return Raster::of(gridOfRow(length(m_samples)), [&](Index k) { return m_samples[k].*member / noise.unit; });
    };
    Posterior posterior({{inUnits(&Sample::value), {inUnits(&Sample::expected), {}}, {}}, likelihoodOf(noise)},
                        std::move(covariance), Mean::Known);
    if (!posterior.converge(tuning::evidenceTolerance, progress))
        return {};
    return posterior;
}

double SamplePatch::logEvidence(const LatentField &field, const SampleNoise &noise, const Progress &progress) const
{
    const std::optional<Posterior> posterior =
        solve(std::make_shared<PlotCovariance>(field, m_kernels), noise, progress);
    if (!posterior)
        return noData;
    return posterior->logEvidence() + sumOf(m_samples, [&](const Sample &sample) {
               return logConstantOf(noise, sample.value / noise.unit, sample.expected / noise.unit) -
                      (sample.value > 0 ? std::log(noise.unit) : 0);
           });
}

std::vector<SamplePatch::LeftOut> SamplePatch::leaveOneOut(const LatentField &field, const SampleNoise &noise,
                                                           const Progress &progress) const
{
    const auto covariance = std::make_shared<PlotCovariance>(field, m_kernels);
    const std::optional<Posterior> posterior = solve(covariance, noise, progress);
    if (!posterior)
        return {};
    const VectorXd variances = covariance->leaveOneOutVariances(posterior->information().cells);
    std::vector<LeftOut> all;
    for (Index k = 0; k < length(m_samples); ++k)
        all.push_back(
            {m_samples[k].value,
             m_samples[k].expected * std::exp(posterior->predictor()[k] - variances[k] * posterior->weights()[k]),
             variances[k]});
    return all;
}

} // namespace ppkrige
