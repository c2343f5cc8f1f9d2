#include "family_fits.h"

#include "../support/minimise.h"
#include "../support/ranges.h"
#include "../tuning.h"
#include "families.h"

namespace ppkrige {
namespace {

using Terms = std::vector<Gaussian>;

Contrast::Response respond(const Contrast &contrast, double scale)
{
    return contrast.respond(MixtureModel({{1, scale}}));
}

std::vector<Contrast::Response> responsesOf(const Contrast &contrast, const Terms &terms)
{
    return mapped(terms, [&](const Gaussian &term) { return respond(contrast, term.scale); });
}

Contrast::Fit fitOf(const Contrast &contrast, const Terms &terms) { return contrast.fit(responsesOf(contrast, terms)); }

/// Finds the best scale for one term, with the best weights for all.
double move(const Contrast &contrast, Terms &terms, std::size_t index, double lowest, double highest, int scan)
{
    std::vector<Contrast::Response> responses = responsesOf(contrast, terms);
    const auto fitAt = [&](double scale) {
        responses[index] = respond(contrast, scale);
        return contrast.fit(responses);
    };
    terms[index].scale = minimise([&](double scale) { return fitAt(scale).misfit; }, lowest, highest, scan).at;
    const Contrast::Fit best = fitAt(terms[index].scale);
    for (std::size_t k = 0; k < terms.size(); ++k)
        terms[k].weight = best.weights[k];
    return best.misfit;
}

double polish(const Contrast &contrast, Terms &terms)
{
    double misfit = contrast.fit({}).misfit;
    for (std::size_t step = 0; step < 3 * terms.size(); ++step) {
        const std::size_t index = step % terms.size();
        misfit = move(contrast, terms, index, std::max(terms[index].scale / 2, contrast.finestScale()),
                      std::min(terms[index].scale * 2, contrast.widestScale()), 2);
    }
    eraseIf(terms, [](const Gaussian &term) { return term.weight <= 0; });
    return misfit;
}

/// Fits the terms again under their own noise. Clustering that was shown is never given up on the way.
void settle(Contrast &contrast, Terms &terms)
{
    for (int pass = 0; pass < 3; ++pass) {
        contrast.assumeNoiseOf(terms, fitOf(contrast, terms).dispersion);
        Terms polished = terms;
        polish(contrast, polished);
        if (polished.empty())
            return;
        terms = polished;
    }
}

} // namespace

MixtureFit fitMixture(Contrast &contrast, Proof proof, const Progress &progress)
{
    MixtureFit fit;
    Terms &terms = fit.terms;
    for (std::size_t round = 0; round < tuning::mostTerms; ++round) {
        progress.check();
        // Judged against the noise of the smaller model, as a score test does: under its own noise, a cluster
        // that the window holds only one of could never be significant.
        const double before = fitOf(contrast, terms).misfit;
        Terms larger = terms;
        larger.push_back({0, contrast.finestScale()});
        move(contrast, larger, larger.size() - 1, contrast.finestScale(), contrast.widestScale(), scalesScanned);
        const double cost = !terms.empty()         ? tuning::costOfFurtherTerm
                            : proof == Proof::Seen ? tuning::costOfScale
                                                   : tuning::costOfFirstTerm;
        if (before - polish(contrast, larger) < cost) {
            if (terms.empty() && !larger.empty())
                fit.unproven = larger.front();
            break;
        }
        terms = larger;
        settle(contrast, terms);
    }
    fit.dispersion = fitOf(contrast, terms).dispersion;
    return fit;
}

} // namespace ppkrige
