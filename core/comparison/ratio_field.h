#pragma once

#include "../loggaussian/evidence.h"
#include "footprints.h"

namespace ppkrige {

/// The logarithm of the ratio at each tally: a given base, a level, and a Gaussian field. It is found as Posterior
/// finds a log intensity, but with a value for each tally in place of each cell.
class RatioField {
public:
    /// The first two must outlive this. The tallies must vary as single points would.
    RatioField(const Pairing &pairing, const Footprints &footprints, Raster base, Mean level);

    /// After either, the next step starts from the ratios so far. The second adds a covariance between the tallies to
    /// the field's; its `out` starts at zero.
    void setField(const LatentField &field);
    void setEffects(CovarianceProduct effects);

    /// Multiplies the field by a factor in each cell.
    void setAmplitude(Raster amplitude);

    /// Steps until none changes a logarithm by more than the tolerance, or else a hundred times.
    void converge(double tolerance, const Progress &progress);

    /// For each tally: the logarithm, α = K⁻¹f, and the curvature of the likelihood.
    const Raster &logRatio() const { return m_logRatio; }
    const Raster &weights() const { return m_weights; }
    const Raster &information() const { return m_information.cells; }
    /// The logarithm of the posterior, but for a constant.
    double objective() const;

    /// The kriging of a value at each tally by the field and the level, without the effects.
    NewtonStep absorb(const Raster &values, const Progress &progress);
    /// The field in each cell that has these weights, from its terms of `finestScale` and more.
    Raster surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const;
    Evidence evidence(const Progress &progress) const;

private:
    void multiply(const Raster &in, Raster &out, const Progress &progress);
    Raster amplified(Raster cells) const;
    void multiplyByField(const Raster &in, Raster &out, const Progress &progress);
    double objectiveAt(const NewtonStep &step, double share) const;
    /// Returns the most that the whole step would change a logarithm.
    double improve(const Progress &progress);

    const Pairing &m_pairing;
    const Footprints &m_footprints;
    Raster m_base;
    Mean m_mean;
    LatentField m_model;
    std::optional<MixtureProduct> m_covariance;
    CovarianceProduct m_effects;
    /// Empty where it is one.
    Raster m_amplitude;
    double m_level = 0;
    Raster m_weights;
    Raster m_field;
    Raster m_logRatio;
    Exposure m_information;
};

} // namespace ppkrige
