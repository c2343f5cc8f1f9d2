#include "fit.h"

#include "../support/errors.h"
#include "../support/minimise.h"
#include "../support/text.h"
#include "../tuning.h"
#include "contrast.h"
#include "families.h"
#include "family_fits.h"

#include <cmath>

namespace ppkrige {
namespace {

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

/// The distance within which next to no two places lie, though by chance many would: the mark of rounded positions.
/// Zero if there is none.
double gapBetweenPlaces(const PairCorrelation &estimate)
{
    if (estimate.ofPlots || estimate.dispersion == 1)
        return 0;
    const double perPairOfPlaces = square(estimate.count / estimate.places);
    double observed = 0;
    double expected = 0;
    double gap = 0;
    for (const Lag &lag : estimate.lags) {
        observed += lag.observed;
        expected += lag.expected;
        if (expected > 20 * perPairOfPlaces && observed < tuning::gapShare * expected)
            gap = lag.distance;
    }
    return gap;
}

ModelPtr fitFamily(const PairCorrelation &estimate, Contrast &contrast, const std::vector<Gaussian> &terms,
                   Family family, const Progress &progress)
{
    auto mixture = std::make_shared<MixtureModel>(terms);
    const double peakIntensity = estimate.intensity() * estimate.peakExposure / estimate.dispersion;
    if (!mayRepel(family) && mixture->flat())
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

/// The mixture comes first whatever the family, since it tells how noisy the estimate is.
Clustering fitTo(const PairCorrelation &estimate, Contrast &contrast, Proof proof, Family family,
                 const Progress &progress)
{
    const MixtureFit mixture = fitMixture(contrast, proof, progress);
    contrast.holdDispersion(mixture.dispersion);
    const ModelPtr model = fitFamily(estimate, contrast, mixture.terms, family, progress);
    return {model ? model : std::make_shared<MixtureModel>(), mixture.dispersion, mixture.unproven};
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
        survey.countToFit() < fewestPointsToFit && !fractions.empty())
        throw InputError(text("It takes at least {} individuals to fit a model. {}", fewestPointsToFit, fractions));
    requireEnoughToFit(survey.countToFit());
}

ModelPtr fitModel(const PairCorrelation &estimate, Family family, const Progress &progress)
{
    requireEnoughToFit(std::max(estimate.count, estimate.places));
    if (estimate.lags.empty())
        return std::make_shared<MixtureModel>();
    Contrast contrast(estimate);
    return fitTo(estimate, contrast, Proof::Needed, family, progress).model;
}

Clustering fitClustering(const PairCorrelation &estimate, Family family, const Progress &progress)
{
    requireEnoughToFit(std::max(estimate.count, estimate.places));
    if (estimate.lags.empty())
        return {std::make_shared<MixtureModel>(), estimate.dispersion};
    const double gap = gapBetweenPlaces(estimate);
    // Repulsion shows in the same pairs as dispersion does, so a family that has it cannot tell the two apart.
    if (mayRepel(family) || !(estimate.ofPlots || gap > 0)) {
        Contrast contrast(estimate);
        return fitTo(estimate, contrast, Proof::Needed, family, progress);
    }
    Contrast contrast(estimate, gap);
    // Counts that vary far more than chance are clustered at some scale, and it remains only to find which.
    const bool uneven =
        estimate.ofPlots && contrast.fit({}).dispersion > 1 + tuning::plainDispersion * std::sqrt(2 / estimate.places);
    Clustering fitted = fitTo(estimate, contrast, uneven ? Proof::Seen : Proof::Needed, family, progress);
    // A few plots cannot show that their counts are in a smaller unit.
    if (estimate.wholeCounts || estimate.places < fewestPointsToFit)
        fitted.dispersion = std::max(1.0, fitted.dispersion);
    return fitted;
}

} // namespace ppkrige
