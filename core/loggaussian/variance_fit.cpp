#include "variance_fit.h"

#include <cmath>

namespace ppkrige {

VarianceFit::VarianceFit(std::vector<Observations> patches, LatentField start, double widestFree)
    : m_field(std::move(start)), m_widestFree(widestFree)
{
    for (Observations &patch : patches)
        m_posteriors.push_back(std::make_unique<Posterior>(std::move(patch), m_field, Mean::Estimated));
}

std::size_t VarianceFit::freeTerms() const
{
    return std::count_if(m_field.terms.begin(), m_field.terms.end(),
                         [&](const LatentField::Term &term) { return term.scale <= m_widestFree; });
}

bool VarianceFit::gatherEvidence(double tolerance, const Progress &progress)
{
    std::vector<std::optional<Evidence>> byPatch(m_posteriors.size());
    forEachTask(length(m_posteriors), progress.silent(), [&](Index patch) {
        if (Posterior &posterior = *m_posteriors[patch]; posterior.converge(tolerance, progress.silent()))
            byPatch[patch] = evidenceOf(posterior, m_field, freeTerms(), progress);
    });
    m_evidence = {};
    for (const std::optional<Evidence> &evidence : byPatch) {
        if (!evidence)
            return false;
        m_evidence.add(*evidence);
    }
    return true;
}

void VarianceFit::improveMeanCorrections()
{
    // A full step overshoots, since the field makes up for part of each change.
    constexpr double damping = 0.7;
    constexpr double mostPerVariance = 1.5;
    for (std::size_t k = 0; k < freeTerms(); ++k) {
        LatentField::Term &term = m_field.terms[k];
        const double excess = std::log(m_evidence.totals[k] / m_evidence.totals[k + 1]);
        term.lift = std::clamp(term.lift + damping * excess / std::max(m_evidence.explainedShare(k), 1e-9), 0.0,
                               mostPerVariance * term.variance);
    }
}

void VarianceFit::passOnField()
{
    for (const auto &posterior : m_posteriors)
        posterior->setField(m_field);
}

bool VarianceFit::round(const Progress &progress)
{
    // The variances move so far in a round that a rough field will do.
    if (!gatherEvidence(0.5, progress))
        return false;
    improveMeanCorrections();
    if (m_field.exponential)
        improveExponential(m_field, m_evidence);
    else
        improveVariances(m_field, m_evidence);
    passOnField();
    return true;
}

bool VarianceFit::settle(const Progress &progress)
{
    if (!gatherEvidence(0.1, progress))
        return false;
    improveMeanCorrections();
    passOnField();
    return true;
}

void VarianceFit::prune()
{
    constexpr double leastShown = 0.03;
    std::vector<LatentField::Term> kept;
    for (std::size_t k = 0; k < m_field.terms.size(); ++k)
        if (k >= freeTerms() || m_field.exponential || m_field.terms[k].variance > leastShown ||
            m_evidence.product(k, k) > 1)
            kept.push_back(m_field.terms[k]);
    m_field.terms = std::move(kept);
    passOnField();
}

} // namespace ppkrige
