#include "variance_fit.h"

#include "../support/ranges.h"

#include <cmath>

namespace ppkrige {

VarianceFit::VarianceFit(std::vector<Posterior> patches, LatentField start, double widestFree)
    : m_field(std::move(start)), m_widestFree(widestFree), m_posteriors(std::move(patches))
{
}

std::size_t VarianceFit::freeTerms() const
{
    return countIf(m_field.terms, [&](const LatentField::Term &term) { return term.scale <= m_widestFree; });
}

bool VarianceFit::gatherEvidence(double tolerance, const Progress &progress)
{
    std::vector<std::optional<Evidence>> byPatch(m_posteriors.size());
    // A sample of zero has less than its expected information, and by that any variance would seem too small.
    forEachTask(length(m_posteriors), progress.silent(), [&](Index patch) {
        if (Posterior &posterior = m_posteriors[patch]; posterior.converge(tolerance, progress.silent()))
            byPatch[patch] =
                posterior.covariance().evidence(posterior.weights(), posterior.expectedInformation(),
                                                posterior.observations().exposure.cells, freeTerms(), progress);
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
    for (std::size_t k = 0; k + 1 < m_evidence.totals.size(); ++k) {
        LatentField::Term &term = m_field.terms[k];
        const double excess = std::log(m_evidence.totals[k] / m_evidence.totals[k + 1]);
        term.lift =
            std::clamp(term.lift + tuning::correctionDamping * excess / std::max(m_evidence.explainedShare(k), 1e-9),
                       0.0, tuning::mostCorrection * term.variance);
    }
}

bool VarianceFit::run(double faintest, const std::function<void(Posterior &)> &improveRest, const Progress &progress,
                      Rounds rounds)
{
    for (int round = 0; round < rounds.scoring + rounds.settling; ++round) {
        for (Posterior &posterior : m_posteriors)
            posterior.setField(m_field);
        // The rest costs a solve for each of its parameters, and is all but quadratic.
        if (improveRest && round % 3 == 2) {
            if (!m_posteriors.front().converge(0.05, progress.silent()))
                return false;
            improveRest(m_posteriors.front());
        }
        // The variances move so far in a round that a rough field will do.
        if (!gatherEvidence(round < rounds.scoring ? 0.5 : 0.1, progress))
            return false;
        improveMeanCorrections();
        if (round < rounds.scoring)
            (m_field.exponential ? improveExponential : improveVariances)(m_field, m_evidence);
        if (round + 1 == rounds.scoring)
            prune(faintest);
        progress.report((round + 1.0) / (rounds.scoring + rounds.settling));
    }
    return true;
}

double VarianceFit::information() const
{
    return sumOf(m_evidence.information.products, [](double product) { return product / 2; });
}

void VarianceFit::prune(double faintest)
{
    std::vector<LatentField::Term> kept;
    for (std::size_t k = 0; k < m_field.terms.size(); ++k)
        if (k >= freeTerms() || m_field.exponential || m_field.terms[k].variance > faintest ||
            m_evidence.product(k, k) > 1)
            kept.push_back(m_field.terms[k]);
    m_field.terms = std::move(kept);
}

} // namespace ppkrige
