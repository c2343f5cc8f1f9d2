#include "lag_classes.h"

#include "../support/special_functions.h"

#include <cmath>

namespace ppkrige {
namespace {

double scaledBesselI0(double x) { return x < 500 ? std::exp(-x) * besselI0(x) : 1 / std::sqrt(2 * pi * x); }

/// The mean of g - 1 when the lag is normal about its distance, which makes the distance follow Rice's distribution.
double blurredExcess(const Model &model, const Lag &lag)
{
    if (400 * lag.spread <= square(lag.distance))
        return model.excess(lag.distance);
    constexpr int steps = 40;
    const double deviation = std::sqrt(lag.spread);
    const double start = std::max(0.0, lag.distance - 5 * deviation);
    const double step = (std::min(model.range(), lag.distance + 5 * deviation) - start) / steps;
    double sum = 0;
    for (int k = 0; k < steps && step > 0; ++k) {
        const double r = start + (k + 0.5) * step;
        sum += step * model.excess(r) * r / lag.spread * std::exp(-square(r - lag.distance) / (2 * lag.spread)) *
               scaledBesselI0(r * lag.distance / lag.spread);
    }
    return sum;
}

} // namespace

std::vector<Lag> pooled(const std::vector<Lag> &lags)
{
    std::vector<Lag> classes;
    double start = 0;
    for (const Lag &lag : lags) {
        if (classes.empty() || lag.distance == 0 || lag.distance > 1.06 * start) {
            classes.push_back({0, 0, 0, 0, 0});
            start = lag.distance;
        }
        Lag &sum = classes.back();
        sum.observed += lag.observed;
        sum.expected += lag.expected;
        sum.distance += lag.expected * lag.distance;
        sum.spread += lag.expected * lag.spread;
        sum.sampled += lag.expected / lag.sampled;
        sum.crowding += lag.expected * lag.crowding;
        sum.individuals += lag.individuals;
    }
    for (Lag &sum : classes) {
        sum.distance /= sum.expected;
        sum.spread /= sum.expected;
        sum.sampled = sum.expected / sum.sampled;
        sum.crowding /= sum.expected;
    }
    return classes;
}

double finestScaleOf(const PairCorrelation &estimate)
{
    double finest = 1.5 * estimate.defaultHalfWidth();
    double closer = -estimate.coincident * estimate.lags.front().sampled;
    for (const Lag &lag : estimate.lags) {
        closer += lag.observed * lag.sampled;
        if (closer / square(estimate.dispersion) >
            std::max(20.0, 0.2 * estimate.count / estimate.dispersion * std::sqrt(lag.sampled))) {
            finest = std::min(finest, lag.distance);
            break;
        }
    }
    double smallestPlot = infinity;
    for (const Lag &lag : estimate.lags)
        smallestPlot = std::min(smallestPlot, 2 * std::sqrt(lag.spread));
    return std::max({finest, smallestPlot, 1e-4 * estimate.maxDistance});
}

PairCorrelation withOwnPairs(PairCorrelation estimate)
{
    for (Lag &lag : estimate.lags) {
        lag.expected *= square(estimate.count) / estimate.allPairs;
        lag.observed = lag.distance == 0 ? lag.squares : lag.observed;
    }
    if (!estimate.ofPlots) {
        estimate.lags.front().observed += estimate.dispersion * estimate.count;
        estimate.lags.front().individuals = estimate.count;
    }
    estimate.allPairs = square(estimate.count);
    return estimate;
}

std::vector<double> excessAt(const Model &model, const std::vector<Lag> &lags)
{
    const std::vector<Gaussian> terms = model.gaussians();
    std::vector<double> values(lags.size());
    for (std::size_t k = 0; k < values.size(); ++k) {
        for (const Gaussian &term : terms) {
            const double blurred = square(term.scale) + 2 * lags[k].spread;
            const double exponent = square(lags[k].distance) / blurred;
            values[k] += exponent < 40 ? term.weight * square(term.scale) / blurred * std::exp(-exponent) : 0;
        }
        if (terms.empty() && !model.flat())
            values[k] = blurredExcess(model, lags[k]);
    }
    return values;
}

} // namespace ppkrige
