#pragma once

#include "../support/numbers.h"
#include "../support/progress.h"
#include "latent_model.h"

#include <array>
#include <functional>
#include <optional>

namespace ppkrige {

/// One of a lattice of models: its place along each axis.
struct Candidate {
    enum Axis { Deviation, Scale, Smoothness, Dispersion, Power };
    using Place = std::array<int, 5>;

    Place place;
    double logPosterior = -infinity;
    /// Its share of the posterior probability.
    double weight = 0;
};

/// The candidates that hold nearly all of the posterior, found by climbing from `start` to the best and spreading from
/// there. `sizes` are the lengths of the axes. `logPosterior` is called on several threads, and is NaN for a model
/// that cannot be fitted. Empty if none can. With a `shareOfEffort` under one it spreads less far, for dear models.
std::vector<Candidate> likelyCandidates(const Candidate::Place &start, const Candidate::Place &sizes,
                                        const std::function<double(const Candidate::Place &)> &logPosterior,
                                        const Progress &progress, double shareOfEffort = 1);

/// Fields that share out a variance over given scales, as a Matérn covariance does. They take the first three axes.
class CandidateFields {
public:
    /// A field that is known is the only candidate.
    explicit CandidateFields(LatentField octaves, bool isKnown = false);

    /// The other axes have one step.
    Candidate::Place sizes() const;
    Candidate::Place start() const;

    /// Without mean corrections.
    LatentField at(const Candidate::Place &place) const;
    /// It favours small variances, and for plots wide scales.
    double logPrior(const Candidate::Place &place) const;

    /// The field whose covariance is the posterior mean of theirs. A kriging under it is the best linear one in view of
    /// them all, and its error is the mean of its errors under each, so that it includes how far they disagree.
    LatentField averaged(const std::vector<Candidate> &candidates) const;

private:
    bool isOfPlots() const { return m_octaves.resolution > 0; }
    bool hasShapes() const { return isOfPlots() && !m_octaves.exponential; }

    LatentField m_octaves;
    bool m_isKnown;
};

/// Whether the candidates all but rule out an even field.
bool showClustering(const std::vector<Candidate> &candidates);

} // namespace ppkrige
