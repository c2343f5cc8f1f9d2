#include "latent_model.h"

#include "../correlation/families.h"
#include "../support/errors.h"
#include "../support/numbers.h"
#include "../support/text.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ppkrige {

namespace {

void requireValid(const LatentField &field)
{
    constexpr std::size_t mostTerms = 40;
    const auto isLength = [](double value) { return value >= 1e-12 && value <= 1e12; };
    const auto isVariance = [](double variance, double lift) {
        return variance >= 0 && variance <= 100 && lift >= 0 && lift <= 2 * variance;
    };
    bool valid = field.terms.size() <= mostTerms && (field.resolution == 0 || isLength(field.resolution));
    double last = 0;
    for (const auto &[variance, scale, lift] : field.terms)
        valid = valid && variance > 0 && isVariance(variance, lift) && isLength(scale) &&
                scale > std::exchange(last, scale);
    last = 0;
    for (const auto &[cell, variance, lift] : field.nuggets)
        valid = valid && isVariance(variance, lift) && isLength(cell) && cell > std::exchange(last, cell);
    if (!valid)
        throw InputError(text(
            R"(A log-Gaussian field takes up to {} "terms", by increasing "scale", and "nuggets" by increasing "cell". )"
            R"(Lengths and each term's "variance" must be positive, a "variance" at most 100, and its "lift" )"
            "between zero and twice that. Correct them, or fit the model again.",
            mostTerms));
}

} // namespace

std::vector<double> LatentField::Exponential::sharedAmong(const std::vector<Term> &octaves) const
{
    // That covariance is a mixture of Gaussians whose scales s have the distribution erf(s / 2 scale).
    std::vector<double> shares;
    double below = 0;
    for (const Term &term : octaves) {
        const double upTo = &term == &octaves.back() ? 1 : std::erf(std::sqrt(2.0) * term.scale / (2 * scale));
        shares.push_back(variance * std::max(upTo - std::exchange(below, upTo), 1e-6));
    }
    return shares;
}

void LatentField::tieTo(const Exponential &whole)
{
    exponential = whole;
    const std::vector<double> variances = whole.sharedAmong(terms);
    for (std::size_t k = 0; k < variances.size(); ++k)
        terms[k] = {variances[k], terms[k].scale, variances[k] / 2};
}

std::vector<Gaussian> LatentField::gaussians(double finestScale) const
{
    std::vector<Gaussian> kept;
    for (const Term &term : terms)
        if (term.scale >= finestScale)
            kept.push_back({term.variance, term.scale});
    return kept;
}

std::vector<Gaussian> LatentField::gaussiansOn(double cell) const
{
    // The cell mean of a term of scale s keeps πs²/cell² of its variance, less what crosses the cell's edges.
    constexpr double share = 1e-2;
    const double kept = pi * square(share * (1 - share / std::sqrt(pi)));
    std::vector<Gaussian> all = gaussians();
    if (const double nugget = nuggetAt(cell).variance; nugget > 0)
        all.insert(all.begin(), {nugget / kept, share * cell});
    return all;
}

double LatentField::covariance(double r) const { return MixtureModel(gaussians()).excess(r); }

LatentField::Nugget LatentField::nuggetAt(double cell) const
{
    const auto above =
        std::find_if(nuggets.begin(), nuggets.end(), [&](const Nugget &nugget) { return nugget.cell >= cell; });
    if (above == nuggets.begin())
        return {cell, 0, 0};
    const Nugget &below = *(above - 1);
    if (above == nuggets.end()) {
        // Larger cells are means of independent ones.
        const double variance = std::log1p(std::expm1(below.variance) * square(below.cell / cell));
        return {cell, variance, variance > 0 ? below.lift * variance / below.variance : 0};
    }
    const double share = std::log(cell / below.cell) / std::log(above->cell / below.cell);
    return {cell, below.variance + share * (above->variance - below.variance),
            below.lift + share * (above->lift - below.lift)};
}

std::string LatentField::describe() const
{
    if (exponential)
        return text("{}, falling exponentially with a scale of {} m", toText(exponential->variance, 2),
                    toText(exponential->scale, 2));
    return terms.empty() ? text("none") : text("{}, {}", toText(covariance(0), 2), scalesInWords(gaussians()));
}

double SampleNoise::varianceOverMean(double mean) const
{
    return ofCounts() ? unit + dispersion * mean : unit * dispersion * std::pow(mean / unit, power - 1);
}

double SampleNoise::patchiness(double mean) const
{
    return std::log1p(ofCounts() ? dispersion : varianceOverMean(mean) / mean);
}

double SampleNoise::grain(double varianceOverMean) const
{
    constexpr double ofAmounts = 1e-3;
    return ofCounts() ? unit : ofAmounts * varianceOverMean;
}

std::string SampleNoise::describe() const
{
    if (ofCounts())
        return text("negative binomial counts with a dispersion of {}, where zero is Poisson's",
                    toText(dispersion < 1e-4 ? 0 : dispersion, 2));
    return text("Tweedie amounts with a power of {}, and a coefficient of variation of {} at their mean",
                toText(power, 3), toText(std::sqrt(dispersion), 2));
}

void LatentModel::requireValid() const
{
    ppkrige::requireValid(field);
    if (unresolved.weight != 0)
        ppkrige::requireValid({{{unresolved.weight, unresolved.scale, 0}}, {}, 0, {}});
    if (plotNoise && !(plotNoise->least >= 1 && plotNoise->perCount >= 0))
        throw InputError(text(R"(The "plot_noise" needs a "least" of one or more, and a "per_count" of zero or more. )"
                              "Correct them, or fit the model again."));
    const auto isSize = [](double value) { return value >= 1e-30 && value <= 1e30; };
    if (samples && !(isSize(samples->unit) && samples->dispersion >= 1e-9 && samples->dispersion <= 1e9 &&
                     samples->power > 1 && samples->power < 2 && !field.terms.empty() && !groups))
        throw InputError(text(
            R"(The "samples" need a positive "unit" and "dispersion", a "power" between 1 and 2, a field with "terms" and no "groups". Correct them, or fit the model again.)"));
    for (const double weight : {districts.ofEffects, districts.ofCounts})
        if (!(weight == 0 || (samples && weight > 0 && weight <= 1)))
            throw InputError(text(R"(The weights of its "districts" must lie between 0 and 1, and need "samples". )"
                                  "Correct them, or fit the model again."));
    if (!groups)
        return;
    ppkrige::requireValid(groups->field);
    if (!isSize(groups->mean) || !isSize(groups->dispersion) || !(groups->least >= 0 && groups->least <= groups->mean))
        throw InputError(
            text(R"(The "groups" need a positive "mean" and "dispersion", and a "least" between zero and the mean. )"
                 "Correct them, or fit the model again."));
    // A fit gives a hundredth at least.
    if (const double least = 1e-4 * (groups->mean - groups->least);
        !groups->field.terms.empty() && groups->dispersion < least)
        throw InputError(text(R"(The "dispersion" of its "groups" must be at least {} for their "mean". Correct it, )"
                              "or fit the model again.",
                              least));
}

double LatentModel::excess(double r) const
{
    const double ofSizes =
        groups ? square(1 - groups->least / groups->mean) * std::expm1(groups->field.covariance(r)) : 0;
    return std::exp(field.covariance(r)) * (1 + ofSizes) - 1;
}

ModelPtr LatentModel::outline() const
{
    std::vector<Gaussian> all = field.gaussians();
    if (groups)
        for (const Gaussian &term : groups->field.gaussians())
            all.push_back(term);
    return std::make_shared<MixtureModel>(all);
}

} // namespace ppkrige
