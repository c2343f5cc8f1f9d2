#include "fit.h"

#include "../support/errors.h"
#include "../support/minimise.h"
#include "../support/text.h"
#include "contrast.h"
#include "families.h"
#include "fit_empirical.h"

#include <cmath>

namespace ppkrige {
namespace {

constexpr int scalesScanned = 24;
constexpr std::size_t mostTerms = 6;
// The drop in chi-square that a term must bring. Hotspots in a random pattern mislead, so the first term needs
// strong evidence; once there is clustering, a further term only has to be likely to help.
constexpr double costOfFirstTerm = 13;
constexpr double costOfFurtherTerm = 4;

/// Grows a Gaussian mixture term by term, while the data support another.
class MixtureSearch {
public:
    explicit MixtureSearch(Contrast &contrast) : m_contrast(contrast) {}

    std::vector<Gaussian> run(const Progress &progress)
    {
        std::vector<Gaussian> terms;
        for (std::size_t round = 0; round < mostTerms; ++round) {
            progress.check();
            // Judged against the noise of the smaller model, as a score test does: under its own noise, a cluster
            // that the window holds only one of could never be significant.
            const double before = polish(terms);
            std::vector<Gaussian> larger = terms;
            larger.push_back({0, m_contrast.finestScale()});
            move(larger, larger.size() - 1, m_contrast.finestScale(), m_contrast.widestScale(), scalesScanned);
            if (before - polish(larger) < (terms.empty() ? costOfFirstTerm : costOfFurtherTerm))
                break;
            terms = larger;
            for (int pass = 0; pass < 3; ++pass) {
                m_contrast.assumeNoiseOf(terms);
                polish(terms);
            }
        }
        return terms;
    }

private:
    Contrast::Response respond(double scale) const { return m_contrast.respond(MixtureModel({{1, scale}})); }

    /// Finds the best scale for one term, with the best weights for all.
    double move(std::vector<Gaussian> &terms, std::size_t index, double lowest, double highest, int scan) const
    {
        std::vector<Contrast::Response> responses(terms.size());
        std::transform(terms.begin(), terms.end(), responses.begin(),
                       [&](const Gaussian &term) { return respond(term.scale); });
        const auto fitAt = [&](double scale) {
            responses[index] = respond(scale);
            return m_contrast.fit(responses);
        };
        terms[index].scale = minimise([&](double scale) { return fitAt(scale).misfit; }, lowest, highest, scan).at;
        const Contrast::Fit best = fitAt(terms[index].scale);
        for (std::size_t k = 0; k < terms.size(); ++k)
            terms[k].weight = best.weights[k];
        return best.misfit;
    }

    double polish(std::vector<Gaussian> &terms) const
    {
        double misfit = m_contrast.fit({}).misfit;
        for (std::size_t step = 0; step < 3 * terms.size(); ++step) {
            const std::size_t index = step % terms.size();
            misfit = move(terms, index, std::max(terms[index].scale / 2, m_contrast.finestScale()),
                          std::min(terms[index].scale * 2, m_contrast.widestScale()), 2);
        }
        terms.erase(std::remove_if(terms.begin(), terms.end(), [](const Gaussian &term) { return term.weight <= 0; }),
                    terms.end());
        return misfit;
    }

    Contrast &m_contrast;
};

/// For families in which g - 1 is a weight times a shape of one length. `cap` bounds the weight at each length.
template <class Shape, class Cap> Gaussian fitShape(const Contrast &contrast, Shape shape, Cap cap)
{
    double weight = 0;
    const auto misfitAt = [&](double scale) {
        const Contrast::Response response = contrast.respond(shape(scale));
        weight = std::min(contrast.fit({response}).weights[0], cap(scale));
        return contrast.misfit(response, weight);
    };
    const double scale = minimise(misfitAt, contrast.finestScale(), contrast.widestScale(), scalesScanned).at;
    misfitAt(scale);
    return {weight, scale};
}

double uncapped(double /*scale*/) { return infinity; }

ModelPtr fitThomas(const Contrast &contrast)
{
    const auto [weight, scale] = fitShape(
        contrast, [](double length) { return ThomasModel(1, length / 2); }, uncapped);
    return weight > 0 ? std::make_shared<ThomasModel>(1 / weight, scale / 2) : nullptr;
}

ModelPtr fitMatern(const Contrast &contrast)
{
    const auto [weight, scale] = fitShape(
        contrast, [](double length) { return MaternModel(1, length); }, uncapped);
    return weight > 0 ? std::make_shared<MaternModel>(1 / weight, scale) : nullptr;
}

ModelPtr fitInhibition(const Contrast &contrast, double peakIntensity)
{
    const auto [depth, scale] = fitShape(
        contrast, [](double length) { return InhibitionModel(1, length); },
        [&](double length) { return std::min(1.0, (1 - spectrumFloor) / (peakIntensity * pi * square(length))); });
    return depth > 0 ? std::make_shared<InhibitionModel>(depth, scale) : nullptr;
}

ModelPtr fitLogGaussian(const Contrast &contrast, const Progress &progress)
{
    constexpr double leastVariance = 1e-3;
    const auto bestVariance = [&](double scale) {
        progress.check();
        return minimise([&](double v) { return contrast.misfit(contrast.respond(LogGaussianModel(v, scale))); },
                        leastVariance, 20, 6);
    };
    const double scale = minimise([&](double length) { return bestVariance(length).value; }, contrast.finestScale() / 2,
                                  contrast.widestScale(), scalesScanned / 2)
                             .at;
    const double variance = bestVariance(scale).at;
    return variance > 1.01 * leastVariance ? std::make_shared<LogGaussianModel>(variance, scale) : nullptr;
}

ModelPtr fitFamily(const PairCorrelation &estimate, Family family, const Progress &progress)
{
    // The mixture comes first whatever the family, since it tells how noisy the estimate is.
    Contrast contrast(estimate);
    auto mixture = std::make_shared<MixtureModel>(MixtureSearch(contrast).run(progress));
    const double peakIntensity = estimate.intensity() * estimate.peakExposure;
    const bool clustersOnly = family != Family::Inhibition && family != Family::Empirical;
    if (clustersOnly && mixture->flat())
        return mixture;
    if (mixture->gaussians().size() > 1)
        contrast.weighScalesEvenly();
    switch (family) {
    case Family::Mixture:
        return mixture;
    case Family::Thomas:
        return fitThomas(contrast);
    case Family::Matern:
        return fitMatern(contrast);
    case Family::LogGaussian:
        return fitLogGaussian(contrast, progress);
    case Family::Inhibition:
        return fitInhibition(contrast, peakIntensity);
    case Family::Empirical:
        return fitEmpirical(estimate, mixture->extent(0.003), peakIntensity, progress);
    }
    throw std::logic_error("unknown model family");
}

} // namespace

void requireEnoughToFit(double count)
{
    if (count < fewestPointsToFit)
        throw InputError(text("It takes at least {} points to fit a model, and the surveyed area holds {}. Add "
                              "points, or give a saved model.",
                              fewestPointsToFit, count));
}

void requireEnoughToFit(const Survey &survey)
{
    if (const std::string fractions = survey.fractionsInWords();
        survey.count() < fewestPointsToFit && !fractions.empty())
        throw InputError(text("It takes at least {} individuals to fit a model. {}", fewestPointsToFit, fractions));
    requireEnoughToFit(survey.count());
}

ModelPtr fitModel(const PairCorrelation &estimate, Family family, const Progress &progress)
{
    requireEnoughToFit(estimate.count);
    const ModelPtr model = estimate.lags.empty() ? nullptr : fitFamily(estimate, family, progress);
    return model ? model : std::make_shared<MixtureModel>();
}

} // namespace ppkrige
