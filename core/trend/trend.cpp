#include "trend.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/special_functions.h"
#include "../support/text.h"

#include <cmath>

namespace ppkrige {
namespace {

[[noreturn]] void refuseCovariates(const Trend &trend)
{
    std::string wanted;
    for (const TrendTerm &term : trend.terms)
        wanted += text(R"({}"{}" ({}))", wanted.empty() ? "" : ", ", term.name,
                       term.categorical ? text("categorical") : text("continuous"));
    throw InputError(text("The model was fitted with the covariates {}. Give the same ones, or leave out the model "
                          "to fit a new one.",
                          wanted));
}

} // namespace

bool TrendTerm::knows(double category) const
{
    return category == reference || anyOf(effects, [&](const Effect &e) { return e.category == category; });
}

double TrendTerm::bend(Index knot, double value, int derivative) const
{
    const double range = highest - lowest;
    const auto cubeFrom = [&](double start) {
        const double past = std::max(0.0, value - start) / range;
        return (derivative == 0 ? past * past * past : 6 * past) * range / (highest - start);
    };
    return cubeFrom(knots[knot]) - cubeFrom(knots[knots.size() - 2]);
}

double TrendTerm::column(const Effect &effect, double value) const
{
    if (std::isnan(value))
        return noData;
    if (!categorical) {
        const double held = std::clamp(value, lowest, highest);
        return ((effect.knot ? bend(*effect.knot, held) : held) - effect.centre) / effect.spread;
    }
    if (value == effect.category)
        return (1 - effect.centre) / effect.spread;
    return knows(value) ? -effect.centre / effect.spread : 0;
}

Index Trend::effectCount() const
{
    Index count = 0;
    for (const TrendTerm &term : terms)
        count += length(term.effects);
    return count;
}

Raster Trend::evaluate(const std::vector<Raster> &samples) const
{
    return Raster::of(samples.at(0).grid(), [&](Index cell) {
        double sum = intercept;
        for (std::size_t k = 0; k < terms.size(); ++k) {
            if (std::isnan(samples[k][cell]))
                return noData;
            for (const Effect &effect : terms[k].effects)
                sum += effect.coefficient * terms[k].column(effect, samples[k][cell]);
        }
        // Covariates that are each within their range can still combine into something never seen.
        constexpr double widestLogarithm = 30;
        return std::exp(std::clamp(sum, -widestLogarithm, widestLogarithm));
    });
}

Raster Trend::column(Index effect, const std::vector<Raster> &samples) const
{
    std::size_t term = 0;
    for (; effect >= length(terms.at(term).effects); ++term)
        effect -= length(terms[term].effects);
    return Raster::of(samples[term].grid(),
                      [&](Index cell) { return terms[term].column(terms[term].effects[effect], samples[term][cell]); });
}

double Trend::varianceOf(const std::vector<double> &contrast) const
{
    double sum = 0;
    for (std::size_t i = 0; i < contrast.size(); ++i)
        for (std::size_t j = 0; j < contrast.size(); ++j)
            sum += contrast[i] * covariance[i * contrast.size() + j] * contrast[j];
    return std::max(sum, 0.0);
}

EffectSummary::Factors EffectSummary::factorsInWords(double confidence) const
{
    const double relativeError = step * standardError;
    const int digits = relativeError > 0.05 ? 2 : relativeError > 0.005 ? 3 : 4;
    const auto at = [&](double score) {
        // A class that holds no points has no bound on its effect.
        const double factor = std::exp(step * estimate + score * relativeError);
        return factor < 1e-4 ? text("under 0.0001") : factor > 1e4 ? text("over 10000") : toText(factor, digits);
    };
    const double score = normalQuantile((1 + confidence) / 2);
    return {at(0), at(-score), at(score)};
}

std::vector<EffectSummary> summarise(const Trend &trend)
{
    std::vector<EffectSummary> rows;
    Index number = 0;
    for (const TrendTerm &term : trend.terms)
        for (const Effect &effect : term.effects) {
            const double variance = trend.covariance.at(number++ * (trend.effectCount() + 1));
            if (term.curved())
                continue;
            EffectSummary row{term.name, effect.coefficient / effect.spread, std::sqrt(variance) / effect.spread};
            if (term.categorical) {
                row.change = row.label = text("{}: class {} against {}", term.name, effect.category, term.reference);
            } else {
                row.step = std::pow(10.0, std::round(std::log10(effect.spread)));
                row.change = text("{}, for each {} more", term.name, row.step);
            }
            rows.push_back(std::move(row));
        }
    return rows;
}

std::vector<EffectCurve> curvesOf(const Trend &trend)
{
    constexpr int steps = 100;
    std::vector<EffectCurve> curves;
    std::size_t first = 0;
    for (const TrendTerm &term : trend.terms) {
        EffectCurve curve{term.name, {}, {}, {}};
        for (int step = 0; term.curved() && step <= steps; ++step) {
            curve.values.push_back(term.lowest + (term.highest - term.lowest) * step / steps);
            std::vector<double> columns(trend.effectCount());
            double sum = 0;
            for (std::size_t k = 0; k < term.effects.size(); ++k) {
                columns[first + k] = term.column(term.effects[k], curve.values.back());
                sum += term.effects[k].coefficient * columns[first + k];
            }
            curve.estimates.push_back(sum);
            curve.standardErrors.push_back(std::sqrt(trend.varianceOf(columns)));
        }
        if (term.curved())
            curves.push_back(std::move(curve));
        first += term.effects.size();
    }
    return curves;
}

void matchCovariates(const Trend &trend, std::vector<Covariate> &covariates, const Progress &progress)
{
    if (covariates.size() != trend.terms.size())
        refuseCovariates(trend);
    std::vector<Covariate> ordered(covariates.size());
    for (const bool byName : {true, false})
        for (std::size_t k = 0; k < ordered.size(); ++k) {
            const TrendTerm &term = trend.terms[k];
            const auto found = std::find_if(covariates.begin(), covariates.end(), [&](const Covariate &covariate) {
                return covariate.categorical == term.categorical && (!byName || covariate.name == term.name);
            });
            if (ordered[k].field || (byName && found == covariates.end()))
                continue;
            if (found == covariates.end())
                refuseCovariates(trend);
            if (!std::equal(term.layout.begin(), term.layout.end(), found->layout.begin(), found->layout.end(),
                            [](double one, double other) { return std::abs(one - other) < 0.003; }))
                throw InputError(text("The given {model} was fitted with other {strata}, or with them in another "
                                      "order. Give those that it had, or fit it again."));
            if (!byName)
                progress.warn(text(R"(The model was fitted with the covariate "{}", and "{}" is taken in its place.)",
                                   term.name, found->name));
            ordered[k] = *found;
            covariates.erase(found);
        }
    covariates = std::move(ordered);
}

std::vector<Raster> sampleCovariates(const std::vector<Covariate> &covariates, const Grid &grid,
                                     const Progress &progress)
{
    return mapped(covariates,
                  [&](const Covariate &covariate) { return covariate.field->sample(grid, progress.silent()); });
}

} // namespace ppkrige
