#pragma once

#include "../kriging/mixture_product.h"
#include "../support/clamped_exp.h"
#include "newton_step.h"
#include "spectral_approximation.h"

namespace ppkrige {

/// The counts less their means, which are the exposure times exp(logRatio). A plot's count is shared out by those.
Raster surplusOf(const Observations &observations, Raster logRatio);

/// The field f given Poisson counts whose means are the exposure times exp(f -
/// SpectralApproximation::meanCorrection()).
///
/// Each Newton step is a kriging with those means for its exposure.
class Posterior {
public:
    /// The exposure is the count to expect where f is unknown. If the mean is estimated, a constant is added to f.
    Posterior(Observations observations, const LatentField &field, Mean mean, Phase phase = {});

    /// After either, the next step starts from the means so far.
    void setField(const LatentField &field);
    void setExposure(Exposure exposure);
    /// Takes the means from a solve elsewhere, so that respond() can be called without one here.
    void setLogRatio(Raster logRatio);

    /// Steps until none changes the logarithm of a mean by more than the tolerance. False if that does not happen.
    /// If the observations only stand for others, `surplus` gives those others' surplusOf() at the means so far. The
    /// field is then theirs.
    bool converge(double tolerance, const Progress &progress, const std::function<Raster()> &surplus = {});

    const Grid &grid() const { return m_observations.grid(); }
    const Observations &observations() const { return m_observations; }
    const SpectralApproximation &rule() const { return *m_rule; }
    /// α: in the end, the counts less their means.
    const Raster &weights() const { return m_weights; }
    /// The logarithm of the mean over the exposure, in every cell.
    const Raster &logRatio() const { return m_logRatio; }
    const Exposure &expected() const { return m_expected; }

    /// Of the objective, by f.
    Raster gradient() const;
    /// The posterior covariance of f and its level, times the amounts.
    Raster respond(Raster amounts, const Progress &progress);
    /// The part of that in some of the terms, for a known mean.
    Raster respondIn(const std::vector<Gaussian> &terms, Raster amounts, const Progress &progress);

private:
    NewtonStep solve(Raster residual, double tolerance, const Progress &progress);
    void updateMeans();
    struct Outcome {
        /// The most that the whole step would change the logarithm of a mean, and the share of it that was taken.
        double change;
        double share;
    };
    /// Moves the lift by `pace` of the way to that of the means, and then takes one step.
    Outcome improve(Raster &lift, double pace, const Progress &progress);
    /// Of the objective, `share` of the way along the step.
    double objective(const Raster &lift, const NewtonStep &step, double share) const;

    Observations m_observations;
    /// The counts that are in no plot; empty without plots.
    Raster m_looseCounts;
    Mean m_mean;
    Phase m_phase;
    double m_level = 0;
    std::optional<MixtureProduct> m_covariance;
    std::optional<SpectralApproximation> m_rule;
    Raster m_weights;
    Raster m_field;
    Raster m_logRatio;
    Exposure m_expected;
};

} // namespace ppkrige
