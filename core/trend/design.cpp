#include "design.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "../survey/strata.h"
#include "../tuning.h"

#include <cmath>
#include <map>
#include <set>

namespace ppkrige {
namespace {

template <class Codes> std::string listed(const Codes &codes)
{
    std::string list;
    for (const double code : codes)
        list += (list.empty() ? "" : ", ") + toText(code);
    return list;
}

/// The effect whose column is value(cell), with a mean of zero and a variance of one over the surveyed ground.
template <class Value> Effect standardised(const Raster &exposure, Value value)
{
    double total = 0;
    double mean = 0;
    double squares = 0;
    for (Index cell = 0; cell < exposure.size(); ++cell) {
        if (exposure[cell] <= 0)
            continue;
        total += exposure[cell];
        const double step = value(cell) - mean;
        mean += step * exposure[cell] / total;
        squares += exposure[cell] * square(step) * (1 - exposure[cell] / total);
    }
    return {noData, mean, std::sqrt(squares / total)};
}

/// Between the quantiles, which follow the data, and even steps, which keep the knots apart.
std::vector<double> knotsAmong(std::vector<double> values)
{
    std::sort(values.begin(), values.end());
    Index distinct = 1;
    for (std::size_t k = 1; k < values.size(); ++k)
        distinct += values[k] - values[k - 1] > 1e-7 * (values.back() - values.front()) ? 1 : 0;
    const Index count = std::min(tuning::mostKnots, distinct);
    if (count < 3)
        return {};
    std::vector<double> knots{values.front()};
    for (Index k = 1; k < count - 1; ++k) {
        const double even =
            values.front() + (values.back() - values.front()) * static_cast<double>(k) / static_cast<double>(count - 1);
        knots.push_back(0.75 * values[k * length(values) / (count - 1)] + 0.25 * even);
    }
    knots.push_back(values.back());
    return knots;
}

void describeMeasurement(TrendTerm &term, const Raster &values, const Raster &exposure, EffectShape shape)
{
    std::vector<double> seen;
    for (Index cell = 0; cell < values.size(); ++cell)
        if (exposure[cell] > 0)
            seen.push_back(values[cell]);
    if (seen.empty())
        return;
    term.lowest = *std::min_element(seen.begin(), seen.end());
    term.highest = *std::max_element(seen.begin(), seen.end());
    const Effect slope = standardised(exposure, [&](Index cell) { return values[cell]; });
    // Averaging a constant raster leaves differences of a float's last digit.
    if (!(slope.spread > 3e-7 * std::abs(slope.centre)))
        return;
    term.effects.push_back(slope);
    if (shape == EffectShape::Curved)
        term.knots = knotsAmong(std::move(seen));
    for (Index knot = 0; knot < length(term.knots) - 2; ++knot) {
        term.effects.push_back(standardised(exposure, [&](Index cell) { return term.bend(knot, values[cell]); }));
        term.effects.back().knot = knot;
    }
}

void describeClasses(TrendTerm &term, const Raster &values, const Observations &observations, const Progress &progress)
{
    struct Tally {
        double exposure = 0;
        double count = 0;
    };
    std::map<double, Tally> classes;
    const Raster &exposure = observations.exposure.cells;
    for (Index cell = 0; cell < values.size() && classes.size() <= mostClasses; ++cell)
        if (exposure[cell] > 0) {
            classes[values[cell]].exposure += exposure[cell];
            classes[values[cell]].count += observations.counts[cell];
        }
    if (classes.size() > mostClasses)
        throw InputError(text(R"("{}" has more than {} classes on the surveyed ground. Group them, or give it as a )"
                              "continuous covariate.",
                              term.name, mostClasses));
    // A reference without points would leave every other class without a finite effect.
    term.reference = std::max_element(classes.begin(), classes.end(), [](const auto &a, const auto &b) {
                         return std::make_pair(a.second.count > 0, a.second.exposure) <
                                std::make_pair(b.second.count > 0, b.second.exposure);
                     })->first;
    const double total = exposure.sum();
    std::vector<double> empty;
    for (const auto &[code, tally] : classes) {
        if (code != term.reference)
            term.effects.push_back({code, tally.exposure / total});
        if (tally.count <= 0)
            empty.push_back(code);
    }
    if (!empty.empty())
        progress.warn(text(R"(No points were found in class {} of "{}". The trend there is low but not zero, and )"
                           "very uncertain.",
                           listed(empty), term.name));
}

} // namespace

Trend designTrend(const std::vector<Covariate> &covariates, const std::vector<Raster> &samples,
                  const Observations &observations, EffectShape shape, const Progress &progress)
{
    Trend trend;
    for (std::size_t k = 0; k < covariates.size(); ++k) {
        TrendTerm &term = trend.terms.emplace_back();
        term.name = covariates[k].name;
        term.categorical = covariates[k].categorical;
        term.layout = covariates[k].layout;
        if (term.categorical)
            describeClasses(term, samples[k], observations, progress);
        else
            describeMeasurement(term, samples[k], observations.exposure.cells, shape);
        if (term.effects.empty())
            progress.warn(
                text(R"(The covariate "{}" is constant on the surveyed ground, so it has no effect.)", term.name));
    }
    return trend;
}

void warnOfUnsurveyedClasses(const Trend &trend, const std::vector<Raster> &samples, const Raster &mapped,
                             const Progress &progress)
{
    for (std::size_t k = 0; k < trend.terms.size(); ++k) {
        const TrendTerm &term = trend.terms[k];
        std::set<double> unknown;
        for (Index cell = 0; term.categorical && cell < mapped.size() && unknown.size() < mostClasses; ++cell)
            if (!std::isnan(mapped[cell]) && !std::isnan(samples[k][cell]) && !term.knows(samples[k][cell]))
                unknown.insert(samples[k][cell]);
        if (!unknown.empty())
            progress.warn(text(R"(Class {} of "{}" was never surveyed, so it is given the average of the others.)",
                               listed(unknown), term.name));
    }
}

} // namespace ppkrige
