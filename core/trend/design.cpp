#include "design.h"

#include "../support/errors.h"
#include "../support/text.h"

#include <cmath>
#include <map>
#include <set>

namespace ppkrige {
namespace {

constexpr std::size_t mostClasses = 50;

template <class Codes> std::string listed(const Codes &codes)
{
    std::string list;
    for (const double code : codes)
        list += (list.empty() ? "" : ", ") + toText(code);
    return list;
}

void describeMeasurement(TrendTerm &term, const Raster &values, const Raster &exposure)
{
    double total = 0;
    double mean = 0;
    double squares = 0;
    term.lowest = infinity;
    term.highest = -infinity;
    for (Index cell = 0; cell < values.size(); ++cell) {
        if (exposure[cell] <= 0)
            continue;
        total += exposure[cell];
        const double step = values[cell] - mean;
        mean += step * exposure[cell] / total;
        squares += exposure[cell] * step * (values[cell] - mean);
        term.lowest = std::min(term.lowest, values[cell]);
        term.highest = std::max(term.highest, values[cell]);
    }
    // Averaging a constant raster leaves differences of a float's last digit.
    if (const double spread = std::sqrt(squares / total); spread > 3e-7 * std::abs(mean))
        term.effects.push_back({noData, mean, spread});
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
                  const Observations &observations, const Progress &progress)
{
    Trend trend;
    for (std::size_t k = 0; k < covariates.size(); ++k) {
        TrendTerm &term = trend.terms.emplace_back();
        term.name = covariates[k].name;
        term.categorical = covariates[k].categorical;
        if (term.categorical)
            describeClasses(term, samples[k], observations, progress);
        else
            describeMeasurement(term, samples[k], observations.exposure.cells);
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
