#pragma once

#include "../survey/survey.h"
#include "covariances/plots.h"
#include "posterior.h"

namespace ppkrige {

/// A plot as a likelihood takes it.
struct Sample {
    const Window *shape;
    double value;
    /// At the survey's mean, with its effort and any trend that is known.
    double expected;
    /// Those of the effects that are still to be fitted, each times the deviation of its prior.
    std::vector<double> columns = {};
};

/// Scales what is expected, so that it sums to what was found.
void scaleToTotal(std::vector<Sample> &samples);

/// The plots that have any exposure under `weight`, which is as for bin(). They must outlive the result.
std::vector<Sample> samplesOf(const std::vector<Plot> &plots, const Raster &weight,
                              const std::vector<Raster> &columns = {});

/// Halves them across their longer side, until no group has more than `most`.
std::vector<std::vector<Sample>> splitIntoPatches(std::vector<Sample> samples, Index most);

/// A few of the compact groups that the samples split into, from all over, each of which sums to more than `least`.
std::vector<std::vector<Sample>> somePatchesOf(std::vector<Sample> samples, Index most, double least);
/// All of the samples if exact algebra is quick enough for them, and otherwise some of those.
std::vector<std::vector<Sample>> patchesOf(std::vector<Sample> samples);

/// On cells that hold the samples and show these terms. Null if there are no barriers, or none among those.
std::shared_ptr<const BarrierGrid> barriersAmong(const std::vector<Sample> &samples, const LatentField &octaves,
                                                 const Barriers *barriers, const Progress &progress);

/// Some samples with a level of their own, under fields of the same scales.
class SamplePatch {
public:
    SamplePatch(std::vector<Sample> samples, const LatentField &octaves, const BarrierGrid *barriers = nullptr);

    /// The logarithm of their marginal likelihood, for values in their own terms. NaN if the solve does not converge.
    double logEvidence(const LatentField &field, const SampleNoise &noise, const Progress &progress) const;

    /// A sample's mean is log-normal, given all the others.
    struct LeftOut {
        double value;
        double median;
        double logVariance;
    };
    /// Empty if the solve does not converge.
    std::vector<LeftOut> leaveOneOut(const LatentField &field, const SampleNoise &noise,
                                     const Progress &progress) const;

private:
    std::optional<Posterior> solve(std::shared_ptr<PlotCovariance> covariance, const SampleNoise &noise,
                                   const Progress &progress) const;

    std::vector<Sample> m_samples;
    PlotKernels m_kernels;
};

} // namespace ppkrige
