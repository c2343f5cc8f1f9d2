#pragma once

#include "../kriging/halving.h"
#include "latent_model.h"

namespace ppkrige {

/// What counts tell of a field, without a solve. On an evenly searched plane with μ expected points per area, the
/// share μS / (1 + μS) of the spectrum S is explained. This applies that rule to each octave of wavenumbers, with the μ
/// within about a third of its wavelength.
class SpectralApproximation {
public:
    SpectralApproximation(const LatentField &field, double cell, Phase phase = {});

    /// The expected count of each cell, as each octave sees it.
    struct Blurred {
        Grid grid;
        double points;
        /// On the octave's lattice, with a margin.
        std::vector<Raster> octaves;
        std::vector<Phase> phases;
    };
    Blurred blur(const Raster &expected) const;

    /// The variance of the cell means of the terms from `finestScale` up, and how much of it is explained in each cell.
    double variance(double finestScale) const;
    Raster explained(const Blurred &expected, double finestScale) const;
    /// Σ log E exp(term) × the share of the term that is explained, over the same terms. Where nothing is known that is
    /// zero.
    Raster meanCorrection(const Blurred &expected, double finestScale) const;

    /// For the covariance Σ of the counts, and K of each term.
    struct Information {
        /// tr(Σ⁻¹K): how many parameters the term takes.
        std::vector<double> traces;
        /// tr(Σ⁻¹K Σ⁻¹K') for each pair, row by row: twice Fisher's information on the logarithms of the variances.
        std::vector<double> products;
        /// The share of the term that is explained, summed over the expected points.
        std::vector<double> explained;
    };
    Information information(const Blurred &expected) const;
    Information information(const Raster &expected) const { return information(blur(expected)); }

    /// log det(I + KW), whose slope in the logarithm of a variance is that trace.
    double logDeterminant(const Raster &expected) const;

private:
    /// A node of the quadrature over wavenumbers.
    struct Wave {
        /// Per square metre.
        double modes;
        std::vector<double> spectra;
        /// The sum of those, less the floor of the finer octaves.
        double spectrum;
    };
    struct Octave {
        std::vector<Wave> waves;
        /// How much it raises the floor: the part of the spectrum that is noise to all wider waves.
        double noise = 0;
    };

    void addExplained(const Octave &octave, const Raster &amounts, const std::vector<double> &weights,
                      double finestScale, Raster &sum) const;
    /// `weights` has one for each term.
    Raster sumExplained(const Blurred &expected, const std::vector<double> &weights, double finestScale) const;

    /// The nugget comes last.
    std::vector<LatentField::Term> m_terms;
    std::vector<double> m_cellVariances;
    std::vector<Octave> m_octaves;
    Phase m_phase;
};

} // namespace ppkrige
