#pragma once

#include "spectral_approximation.h"

namespace ppkrige {

/// What a solved field says about its finest terms. That of separate grids adds up.
struct Evidence {
    SpectralApproximation::Information information;
    /// α'Kα for each term, whose expectation is its trace.
    std::vector<double> energies;
    /// The count to expect from each term together with the wider ones, and last without any of them.
    std::vector<double> totals;
    double points = 0;

    void add(const Evidence &other);
    double product(std::size_t one, std::size_t other) const;
    /// Of a term, at the average point.
    double explainedShare(std::size_t term) const { return information.explained[term] / points; }
};

/// One step of Fisher scoring for the variances of the terms that the evidence is about. Their mean corrections follow.
void improveVariances(LatentField &field, const Evidence &evidence);
/// The same for the two parameters of an exponential covariance.
void improveExponential(LatentField &field, const Evidence &evidence);

/// Octaves stand in for each other, so the likeliest variances crowd into a few by chance. Spread, they are more like
/// their posterior means, and foretell better.
LatentField sharedWithNeighbours(const LatentField &field,
                                 const std::function<bool(std::size_t, std::size_t)> &areNeighbours);

} // namespace ppkrige
