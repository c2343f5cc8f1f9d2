#pragma once

#include "../kriging/solver.h"
#include "covariance_operator.h"
#include "observation_operator.h"

namespace ppkrige {

/// A change of a field f, of α = K⁻¹f, and of a constant that is added to f.
struct NewtonStep {
    Raster field;
    Raster weights;
    double level = 0;
};

/// The Laplace approximation to a Gaussian field f, given values whose linear predictor is
///
///     η = level + f - mean correction
///
/// Each Newton step is a kriging, with the likelihood's information for its exposure.
class Posterior {
public:
    /// The level is zero unless the mean is estimated.
    Posterior(ObservationOperator data, std::shared_ptr<CovarianceOperator> covariance, Mean mean);

    /// After any of these, the next step starts from the predictor so far. The last is for after any other change of
    /// the covariance.
    void setData(ObservationOperator data);
    void setField(const LatentField &field);
    void followCovariance() { m_covariance->apply(m_weights, m_field, {}); }
    /// Takes η from a solve elsewhere, so that respond() can be called without one here.
    void setPredictor(Raster predictor);

    /// Steps until none changes η by more than the tolerance. False if that does not happen.
    /// If the data only stand for finer ones, `finerScore` gives the score of those at η. The field is then theirs.
    [[nodiscard]] bool converge(double tolerance, const Progress &progress,
                                const std::function<Raster()> &finerScore = {});

    const Grid &grid() const { return m_data.nodes(); }
    const ObservationOperator &data() const { return m_data; }
    const Observations &observations() const { return m_data.observations(); }
    const CovarianceOperator &covariance() const { return *m_covariance; }
    /// α = K⁻¹f. At the mode it is the score.
    const Raster &weights() const { return m_weights; }
    const Raster &predictor() const { return m_predictor; }
    const Raster &score() const { return m_linear.score; }
    const Exposure &information() const { return m_linear.information; }

    Raster expectedInformation() const
    {
        return observations().exposure.plots.empty() ? information().cells : m_data.expectedInformation(m_predictor);
    }
    const std::shared_ptr<const Likelihood> &likelihood() const { return m_data.likelihood(); }

    /// The logarithm of the marginal likelihood, once converged, less the terms that the likelihood leaves out.
    double logEvidence() const;

    /// The posterior covariance of f and the level, times the amounts. The tolerance is as for solve(). What the field
    /// does not absorb of a covariate can be a ten-thousandth of it.
    NewtonStep respond(Raster amounts, const Progress &progress, double tolerance = 1e-6)
    {
        return solve(std::move(amounts), tolerance, progress);
    }
    /// The kriging of a value at each node: how far f and the level would make up for such an error in η.
    NewtonStep absorb(const Raster &values, const Progress &progress);

private:
    /// In newton_step.cpp. Solves (K⁻¹ + Q) f = residual, where Q is weigh() by the information: a kriging with that
    /// for its exposure.
    ///
    /// The conjugate gradients are preconditioned by K, and find α, so that every iterate goes uphill and K
    /// is never inverted. They stop when the iterations to come would add about `tolerance` of what those so far have
    /// gained.
    NewtonStep solve(Raster residual, double tolerance, const Progress &progress);
    struct Outcome {
        /// The most that the whole step would change η, and the share of it that was taken.
        double change;
        double share;
    };
    /// Moves the correction by `pace` of the way to that of the information, and then takes one step.
    Outcome improve(Raster &correction, double pace, const Raster &tilt, const Progress &progress);
    /// The share of the step that raises the posterior most, or NaN if that is not finite. `tilt`, unless empty, is
    /// added to the score.
    double searchLine(const NewtonStep &step, const Raster &tilt) const;

    ObservationOperator m_data;
    std::shared_ptr<CovarianceOperator> m_covariance;
    Mean m_mean;
    /// Whether a solve in single precision has failed.
    bool m_isStiff = false;
    double m_level = 0;
    Raster m_weights;
    Raster m_field;
    Raster m_predictor;
    ObservationOperator::Linearisation m_linear;
};

} // namespace ppkrige
