#pragma once

#include "evidence.h"

namespace ppkrige {

/// Fits a field's terms to the counts on one or more grids of one cell size, by their likelihood.
class VarianceFit {
public:
    /// Only the terms up to `widestFree` are fitted.
    VarianceFit(std::vector<Observations> patches, LatentField start, double widestFree);

    /// Each solves for the fields, and is false if they diverge. This one then improves the variances and the lifts.
    bool round(const Progress &progress);
    /// This one improves the lifts alone.
    bool settle(const Progress &progress);
    /// Drops the terms that the last round could not tell from none, and that are too weak to show.
    void prune();

    const LatentField &field() const { return m_field; }
    const std::vector<std::unique_ptr<Posterior>> &posteriors() const { return m_posteriors; }

private:
    std::size_t freeTerms() const;
    bool gatherEvidence(double tolerance, const Progress &progress);
    void improveMeanCorrections();
    void passOnField();

    LatentField m_field;
    double m_widestFree;
    std::vector<std::unique_ptr<Posterior>> m_posteriors;
    Evidence m_evidence;
};

} // namespace ppkrige
