#pragma once

#include "../tuning.h"
#include "posterior.h"

namespace ppkrige {

/// Fits a field's variances and mean corrections by the Laplace approximation to the likelihood.
class VarianceFit {
public:
    /// In the last ones the variances stand, and the corrections settle.
    struct Rounds {
        int scoring;
        int settling;
    };

    /// The patches are independent, and have cells of one size. Only the terms up to `widestFree` are fitted.
    VarianceFit(std::vector<Posterior> patches, LatentField start, double widestFree = infinity);

    /// False if a solve does not converge. `improveRest`, unless empty, improves whatever else is fitted with the first
    /// patch, and gives that its new data.
    /// Terms under the `faintest` variance are dropped if the data cannot tell them from none.
    [[nodiscard]] bool run(double faintest, const std::function<void(Posterior &)> &improveRest,
                           const Progress &progress, Rounds rounds = {tuning::scoringRounds, 2});

    /// Fisher's information on the logarithm of a factor on all the variances.
    double information() const;
    const LatentField &field() const { return m_field; }
    const std::vector<Posterior> &posteriors() const { return m_posteriors; }

private:
    std::size_t freeTerms() const;
    bool gatherEvidence(double tolerance, const Progress &progress);
    void improveMeanCorrections();
    void prune(double faintest);

    LatentField m_field;
    double m_widestFree;
    std::vector<Posterior> m_posteriors;
    Evidence m_evidence;
};

} // namespace ppkrige
