#include "count_interval.h"

#include "../support/numbers.h"
#include "../support/special_functions.h"

#include <cmath>

namespace ppkrige {
namespace {

double negativeBinomialProbability(double count, double mean, double variance)
{
    const double extra = variance - mean;
    if (extra <= 1e-6 * mean)
        return gammaTail(count + 1, mean);
    return betaProbability(mean * mean / extra, count + 1, mean / variance);
}

double mixedProbability(double count, const CountForecast &forecast)
{
    const double dispersion =
        std::max(1.0, forecast.variance / forecast.mean - forecast.mean * std::expm1(forecast.logVariance));
    const double noise = dispersion / (count + 0.5);
    // Where the noise is small beside the rate's own spread, it only widens that.
    if (const double whole = forecast.logVariance + noise; noise < 0.02 * std::min(1.0, forecast.logVariance))
        return normalProbability((std::log((count + 0.5) / forecast.mean) + forecast.logVariance / 2) /
                                 std::sqrt(whole));
    // The trapezoid rule over the rate's normal score, in steps that resolve the noise.
    constexpr double widestScore = 6;
    const double deviation = std::sqrt(forecast.logVariance);
    const auto steps =
        static_cast<int>(std::ceil(widestScore / std::min(0.75, std::sqrt(std::min(noise, 1.0)) / deviation)));
    double chance = 0;
    double total = 0;
    for (int step = -steps; step <= steps; ++step) {
        const double score = widestScore * step / steps;
        const double rate = forecast.mean * std::exp(deviation * score - forecast.logVariance / 2);
        const double weight = std::exp(-square(score) / 2);
        chance += weight * negativeBinomialProbability(count, rate, dispersion * rate);
        total += weight;
    }
    return chance / total;
}

double probabilityOfAtMost(double count, const CountForecast &forecast)
{
    return forecast.logVariance > 0 ? mixedProbability(count, forecast)
                                    : negativeBinomialProbability(count, forecast.mean, forecast.variance);
}

/// The least count with at least this chance of not being exceeded. Boost's own quantiles round outwards instead.
double quantile(double chance, const CountForecast &forecast)
{
    const double deviation = std::sqrt(std::max(forecast.variance, forecast.mean));
    // Cantelli's inequality brackets it.
    double below = std::max(-1.0, std::floor(forecast.mean - deviation / std::sqrt(chance)) - 1);
    double enough = std::ceil(forecast.mean + deviation / std::sqrt(1 - chance));
    while (enough - below > std::max(1.0, 1e-12 * enough)) {
        const double middle = std::floor((below + enough) / 2);
        (probabilityOfAtMost(middle, forecast) >= chance ? enough : below) = middle;
    }
    return enough;
}

} // namespace

Interval countInterval(const CountForecast &forecast, double confidence)
{
    requireConfidence(confidence);
    if (forecast.mean <= 0)
        return {};
    const double unit = forecast.unit;
    const double factor = (1 + forecast.shortfall) / unit;
    const CountForecast points{factor * forecast.mean, square(factor) * forecast.variance, 1, forecast.logVariance};
    return {unit * quantile((1 - confidence) / 2, points), unit * quantile((1 + confidence) / 2, points)};
}

Interval shareInterval(const CountForecast &share, double whole, double confidence)
{
    const double most = share.mean * (whole - share.mean);
    if (!(share.variance > 1e-12 * most && most > 0))
        return {share.mean, share.mean};
    const double size = std::clamp(most / share.variance - 1, 0.01, 1e7);
    const auto limit = [&](double probability) {
        constexpr double leastShape = 1e-3;
        const double odds = betaQuantileAsOdds(std::max(size * share.mean / whole, leastShape),
                                               std::max(size * (1 - share.mean / whole), leastShape), probability);
        return share.unit * std::round(whole / (1 + 1 / odds) / share.unit);
    };
    return {limit((1 - confidence) / 2), limit((1 + confidence) / 2)};
}

} // namespace ppkrige
